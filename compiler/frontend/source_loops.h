// Every loop of the source. The IR lacks those in the copies of shared code.
#pragma once

#include "compiler/frontend/lexer.h"
#include "ir/program.h"

namespace bfaot::frontend {

/// Loops count from 1, in source order. Number 0 is the program, which is around them all.
class SourceLoops {
public:
  using Number = std::uint32_t;

  struct Loop {
    ir::Span span;
    Number parent;
    /// The loop whose code serves for this one. It is the loop itself, or an earlier copy.
    Number original;
  };

  struct Range {
    Number first;
    Number count;
  };

  /// Takes every command in turn. The brackets must match.
  void see(const Command& command);
  /// Then takes the program that they became, before any pass has run.
  void findCopies(const ir::Program& parsed);

  llvm::ArrayRef<Loop> all() const { return loops; }
  /// The innermost one that holds all of the span.
  Number around(ir::Span span) const;
  Range startingIn(ir::Span span) const;
  /// Those of the first copy, whose positions the routine has.
  Range ofRoutine(std::uint32_t routine) const { return routines[routine]; }

private:
  /// The number of the first loop that starts after the position.
  Number firstAfter(ir::Position position) const;

  std::vector<Loop> loops = {{}};
  std::vector<Range> routines;
  Number innermost = 0;
};

/// Of consecutive statements.
ir::Span spanOf(llvm::ArrayRef<ir::Stmt> code);

} // namespace bfaot::frontend
