// `--profile=time`: watches a compile, and links the tables by which the program samples itself.
//
// The code is what it would be without the flag. Its line table says which loop each instruction
// belongs to. So the program is linked once to learn the addresses, and again with the tables,
// which lie behind the code and move none of it.
#pragma once

#include "compiler/backend/codegen.h"
#include "compiler/frontend/excerpts.h"
#include "compiler/frontend/source_loops.h"
#include "compiler/profile/comments.h"
#include "passes/pipeline.h"

namespace bfaot::profile {

/// The methods are called in the order in which they stand.
class TimeProfile {
public:
  /// `loops` must have seen the program before any code is made.
  TimeProfile(std::string_view source, const frontend::SourceLoops& loops)
      : loops(loops), comments(source) {}

  void see(const frontend::Command& command);
  void addRemarks(std::vector<passes::Remark> all) { remarks = std::move(all); }
  /// The bytes of the executable.
  llvm::Expected<std::string> finish(const ir::Program& optimized, backend::CodegenOptions options);

private:
  const frontend::SourceLoops& loops;
  frontend::Excerpts excerpts;
  Comments comments;
  std::vector<passes::Remark> remarks;
};

} // namespace bfaot::profile
