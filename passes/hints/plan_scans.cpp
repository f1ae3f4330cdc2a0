// plan-scans: decides for each scan how many cells are tested singly before vectors take over.
//
// A vector scan has a fixed cost, and stalls on cells that were just stored. It earns that back
// sooner the more cells a vector holds. This sets a hint that cannot change what the program means,
// at any width.
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

/// From this stride on, the widest vector holds fewer cells than a trip of the scalar loop tests.
constexpr Offset widestStrideBytes = 32;

/// Near the lengths at which vectors were measured to draw level, and such that they fill whole
/// trips of the scalar loop.
unsigned probesForStride(Offset cells) {
  if (cells < 4)
    return 9;
  return cells < 8 ? 18 : 42;
}

void plan(Block& block, bool inLoop, Width width, Context& context) {
  for (Stmt& stmt : block) {
    forEachBlock(stmt, [&](Block& inner) {
      plan(inner, inLoop || stmt.is<Loop>() || stmt.is<Dispatch>(), width, context);
    });
    auto* scan = stmt.as<Scan>();
    if (scan == nullptr)
      continue;
    const Offset cells = std::abs(scan->stride);
    if (cells * width.bytes() >= widestStrideBytes) {
      scan->probes.reset();
    } else if (!scan->probes) {
      // Where the single tests would hardly ever run, the shortest code is best.
      scan->probes = inLoop ? probesForStride(cells) : 1;
      context.countRewrite();
    }
  }
}

} // namespace

void planScans(Program& program, Context& context) {
  plan(program.body, false, program.machine.width, context);
}

} // namespace bfaot::passes
