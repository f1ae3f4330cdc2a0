// merge-output: constant output becomes one write.
//
// A constant prints the same bytes at every width. Text moves up only past assignments and moves,
// which can neither wait, nor loop, nor produce output of their own.
#include "ir/encoding.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

void mergeOutput(Program& program, Context& context) {
  forEachBlockInsideOut(program.body, [&](Block& block) {
    Stmt* open = nullptr;
    for (Stmt& stmt : block) {
      if (const auto* write = stmt.as<Write>(); write != nullptr && write->value.isConstant()) {
        stmt.node = Print{encoded(write->value.number(), program.machine.io)};
        context.countRewrite();
      }
      if (!stmt.is<Print>()) {
        if (!stmt.is<Assign>() && !stmt.is<Move>())
          open = nullptr;
      } else if (open == nullptr) {
        open = &stmt;
      } else {
        open->as<Print>()->bytes += std::exchange(stmt.as<Print>()->bytes, {});
        open->span = join(open->span, stmt.span);
        context.countRewrite();
      }
    }
    std::erase_if(block, [](const Stmt& stmt) {
      return stmt.is<Print>() && stmt.as<Print>()->bytes.empty();
    });
  });
}

} // namespace bfaot::passes
