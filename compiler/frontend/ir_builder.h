// Builds plain IR from commands: a statement for each run of one command, and the tape checks.
#pragma once

#include "compiler/frontend/frontend.h"
#include "compiler/frontend/lexer.h"
#include "compiler/frontend/profiler.h"

#include <llvm/ADT/DenseMap.h>

#include <optional>
#include <vector>

namespace bfaot::frontend {

class IrBuilder {
public:
  struct CopyStart {
    ir::Position position;
    /// How many of each come before it.
    std::uint32_t sites;
    std::uint32_t loops;
  };

  /// `start` comes before the commands, and leaves the pointer on the tape.
  IrBuilder(const Options& options, ir::Block start, bool hasCopies);

  /// Takes every command, also those of the copies that are only called.
  void see(const Command& command, bool startsRun);
  /// Then takes one that becomes code. The brackets must match.
  void add(const Command& command);
  /// With the tables, which take memory as statements do.
  std::uint64_t statements() const;
  ir::Program finish();

  /// Comes before a routine's commands, or in their place. `first` is the first of them.
  CopyStart prepareCall(ir::Span first);
  /// The commands between these two are the next routine.
  void beginRoutine(bool hasCopies);
  void endRoutine(CopyStart start);
  void call(std::uint32_t routine, bool isLoop, CopyStart start, ir::Position last);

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
    /// Whether it is in a routine that stands for several places in the source.
    bool hasCopies = false;
  };

  struct Built {
    CopyStart start;
    ir::Offset driftAfter;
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

  Options options;
  bool checksEveryUse;
  std::optional<Profiler> profiler;
  ir::Routines routines;
  /// For each routine.
  std::vector<Built> built;
  /// Set where copies can fault.
  std::optional<ir::Sites> sites;
  std::uint64_t emitted = 0;
  /// The program's own block, then the loops and routines that are open.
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
