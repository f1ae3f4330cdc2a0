// plan-scans: decides for each scan how many cells are tested singly before vectors take over.
//
// A vector scan has a fixed cost, and stalls on cells that were just stored. It earns that back
// sooner the more cells a vector holds. This sets a hint that cannot change what the program means,
// at any width.
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

std::optional<unsigned> probesForStride(Offset cells, Width width) {
  // From 32 bytes on, the widest vector holds fewer cells than a trip of the scalar loop tests.
  if (cells * width.bytes() >= 32)
    return std::nullopt;
  if (cells < 4)
    return 9;
  return cells < 8 ? 18 : 42;
}

/// After a detour, the scan back has been moved to where it nearly always stops at once.
bool followsDetour(llvm::ArrayRef<Stmt> before) {
  while (!before.empty() && before.back().is<Move>())
    before = before.drop_back();
  return !before.empty() && before.back().is<Detour>();
}

void plan(Block& block, bool inLoop, Width width, Context& context) {
  for (std::size_t i = 0; i < block.size(); ++i) {
    Stmt& stmt = block[i];
    forEachBlock(stmt,
                 [&](Block& inner) { plan(inner, inLoop || stmt.is<Loop>(), width, context); });
    auto* scan = stmt.as<Scan>();
    if (scan == nullptr)
      continue;
    scan->probes = probesForStride(std::abs(scan->stride), width);
    // Where the single tests would hardly ever run, the shortest code is best.
    if (scan->probes && (!inLoop || followsDetour(llvm::ArrayRef(block).take_front(i))))
      scan->probes = 1;
    if (scan->probes)
      context.countRewrite();
  }
}

} // namespace

void planScans(Program& program, Context& context) {
  plan(program.body, false, program.machine.width, context);
}

} // namespace bfaot::passes
