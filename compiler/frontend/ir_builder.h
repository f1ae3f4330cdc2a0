// Builds plain IR from commands: a statement for each run of one command, and the tape checks.
#pragma once

#include "compiler/frontend/frontend.h"
#include "compiler/frontend/lexer.h"
#include "compiler/frontend/profiler.h"
#include "compiler/frontend/sharing.h"

#include <llvm/ADT/DenseMap.h>

#include <optional>
#include <vector>

namespace bfaot::frontend {

class IrBuilder {
public:
  IrBuilder(const Options& options, bool sharesCode);

  /// The brackets must match.
  void add(const Command& command);
  /// If so, finish() will fail, and needs no more commands.
  bool isOverLimit() const;
  llvm::Expected<ir::Program> finish();

private:
  /// Repeats of one of `+`, `-`, `<` and `>`.
  struct Run {
    char symbol;
    std::int64_t count;
    ir::Span span;
    /// In columns, from one command to the next. It is exact only where overflow is an error, and
    /// 0 for a count.
    std::uint32_t spacing = 1;
    bool cancels = false;

    bool moves() const { return symbol == '<' || symbol == '>'; }
    std::int64_t amount() const { return symbol == '+' || symbol == '>' ? count : -count; }
  };

  struct OpenBlock {
    ir::Block body;
    ir::Span opener;
    std::size_t settled = 0;
  };

  void extendStretch(const Command& command);
  bool continues(Run& run, const Command& command) const;
  void flushStretch();
  void markCancellingRuns();
  void closeLoop(ir::Span closer);
  /// Call before each use of the current cell.
  void checkCell(ir::Span user);
  const ir::Expr& currentCellPlus(std::int64_t amount);
  void emit(ir::Stmt stmt);
  llvm::Error tooLarge() const;

  Options options;
  bool checksEveryUse;
  std::optional<Profiler> profiler;
  std::optional<Sharing> sharing;
  std::uint64_t emitted = 0;
  /// The program's own block, then the loops that are open.
  std::vector<OpenBlock> blocks;
  /// The runs since the last command of another kind.
  std::vector<Run> stretch;
  /// How far the pointer is from the cell that was used last.
  ir::Offset drift = 0;
  bool usedAnyCell = false;
  /// Statements share these, which halves the memory that a large program takes.
  llvm::DenseMap<std::int64_t, ir::Expr> sums;
};

} // namespace bfaot::frontend
