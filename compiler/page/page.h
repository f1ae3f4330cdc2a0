// `--emit=html`: watches a compile, and makes the page that shows it.
#pragma once

#include "compiler/backend/codegen.h"
#include "compiler/frontend/frontend.h"
#include "compiler/frontend/source_loops.h"
#include "passes/pipeline.h"

#include <llvm/Support/JSON.h>

namespace bfaot::page {

/// The methods are called in the order in which they stand. All need a large stack.
class Page {
public:
  Page(const frontend::Source& source, frontend::Language language, const ir::Program& parsed,
       const frontend::SourceLoops& loops);

  void addPass(const passes::PassReport& report, const ir::Program& program);
  void addRemarks(llvm::ArrayRef<passes::Remark> remarks);
  /// Counts the steps of each statement. The `heat` hints would miss scans and sweeps.
  void addTrialRun(const ir::Program& optimized, std::string_view input);
  llvm::Expected<std::string> finish(const ir::Program& optimized,
                                     const backend::CodegenOptions& options);

private:
  /// Empty for IR text.
  const frontend::SourceLoops& loops;
  /// In source order.
  std::vector<ir::Span> loopsWithCode;
  /// What web/main.js reads.
  llvm::json::Object data;
  llvm::json::Array passList;
  std::string latestIr;
};

} // namespace bfaot::page
