// inline: a call of a routine that is only a little arithmetic becomes that arithmetic, which the
// solvers can see through.
//
// A routine uses no name from outside, so its code means the same in any place, at any width.
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

void inlineRoutines(Program& program, Context& context) {
  if (context.routines.empty())
    return;
  replaceStatements(program.body, [&](const Stmt& stmt) -> std::optional<Block> {
    if (!stmt.is<Call>())
      return std::nullopt;
    std::optional<Block> code = context.routines[stmt.as<Call>()->routine].arithmetic;
    if (!code)
      return std::nullopt;
    context.countRewrite();
    forEachBlockInsideOut(*code, [&](Block& block) {
      for (Stmt& each : block)
        each.span = stmt.span;
    });
    return code;
  });
}

} // namespace bfaot::passes
