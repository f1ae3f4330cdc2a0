#include "compiler/frontend/source_loops.h"

#include "ir/walk.h"

namespace bfaot::frontend {

ir::Span spanOf(llvm::ArrayRef<ir::Stmt> code) {
  ir::Span span;
  for (const ir::Stmt& stmt : code)
    span = ir::join(span, stmt.span);
  return span;
}

void SourceLoops::see(const Command& command) {
  if (command.symbol == '[') {
    const auto number = static_cast<Number>(loops.size());
    loops.push_back({command.span, std::exchange(innermost, number), number});
  } else if (command.symbol == ']') {
    loops[innermost].span.last = command.span.last;
    innermost = loops[innermost].parent;
  }
}

void SourceLoops::findCopies(const ir::Program& parsed) {
  for (const ir::Block& body : parsed.routines())
    routines.push_back(startingIn(spanOf(body)));
  ir::forEachStmt(parsed.body, [&](const ir::Stmt& stmt) {
    const auto* call = stmt.as<ir::Call>();
    if (call == nullptr)
      return;
    const Range copy = startingIn(stmt.span);
    const Number first = routines[call->routine].first;
    for (Number index = 0; first != copy.first && index < copy.count; ++index)
      loops[copy.first + index].original = first + index;
  });
  // A routine may hold copies in turn.
  for (Loop& loop : loops)
    loop.original = loops[loop.original].original;
}

SourceLoops::Number SourceLoops::firstAfter(ir::Position position) const {
  const auto startOf = [](const Loop& loop) { return loop.span.first; };
  return static_cast<Number>(std::ranges::upper_bound(loops, position, {}, startOf) -
                             loops.begin());
}

SourceLoops::Number SourceLoops::around(ir::Span span) const {
  Number number = firstAfter(span.first) - 1;
  while (number != 0 && loops[number].span.last < span.last)
    number = loops[number].parent;
  return number;
}

SourceLoops::Range SourceLoops::startingIn(ir::Span span) const {
  if (!span.known())
    return {};
  const Number first = firstAfter({span.first.line, span.first.column - 1});
  return {first, firstAfter(span.last) - first};
}

} // namespace bfaot::frontend
