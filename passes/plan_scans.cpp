// plan-scans: decides for each scan how many cells are tested singly before vectors take over.
//
// This sets a hint that cannot change what the program means, at any width.
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

void planScans(Program& program, Context& context) {
  const Offset widest = getenv("WIDE") ? atoi(getenv("WIDE")) : 16;
  forEachBlockInsideOut(program.body, [&](Block& block) {
    for (Stmt& stmt : block) {
      auto* scan = stmt.as<Scan>();
      if (scan == nullptr || std::abs(scan->stride) * program.machine.width.bytes() > widest)
        continue;
      scan->probes = getenv("PROBES") ? atoi(getenv("PROBES")) : 4;
      context.countRewrite();
    }
  });
}

} // namespace bfaot::passes
