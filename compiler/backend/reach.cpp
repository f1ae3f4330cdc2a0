#include "compiler/backend/reach.h"

#include "ir/substitute.h"
#include "ir/walk.h"
#include "runtime/bfaot_runtime.h"

#include <algorithm>

namespace bfaot::backend {
namespace {

/// A vector sweep reads this far beyond the cells that its next trip names.
constexpr std::uint64_t sweepBlockBytes = 48;

/// Drift is the distance that the pointer may have moved since a loop last tested a cell. The
/// source makes that test too, so the cell is on the tape or the program is at fault.
class DriftMeter {
public:
  ir::Offset afterBlock(const ir::Block& block, ir::Offset drift) {
    for (const ir::Stmt& stmt : block) {
      drift = after(stmt, drift);
      largest = std::max(largest, drift);
    }
    return drift;
  }

  ir::Offset largest = 0;

private:
  ir::Offset after(const ir::Stmt& stmt, ir::Offset drift) {
    if (const auto* move = stmt.as<ir::Move>())
      return drift + std::abs(move->distance);
    if (const auto* branch = stmt.as<ir::If>())
      return std::max(afterBlock(branch->then, drift), afterBlock(branch->otherwise, drift));
    if (const auto* detour = stmt.as<ir::Detour>()) {
      afterBlock(detour->body, drift);
    } else if (const auto* loop = stmt.as<ir::Loop>()) {
      afterBlock(loop->body, 0);
      return 0;
    } else if (const auto* scan = stmt.as<ir::Scan>()) {
      largest = std::max(largest, std::abs(scan->stride));
      return 0;
    }
    return drift;
  }
};

ir::Offset largestOffset(const ir::Block& body) {
  ir::Offset largest = 0;
  const auto note = [&](ir::Offset offset) { largest = std::max(largest, std::abs(offset)); };
  ir::forEachStmt(body, [&](const ir::Stmt& stmt) {
    ir::forEachOffset(stmt, note);
    ir::forEachExpr(stmt, [&](const ir::Expr& expr) { ir::forEachCell(expr, note); });
    if (const auto* data = stmt.as<ir::Data>())
      note(data->offset + std::ssize(data->values));
  });
  return largest;
}

} // namespace

std::uint64_t reachInBytes(const ir::Program& program) {
  DriftMeter drift;
  drift.afterBlock(program.body, 0);
  // One offset leads from the tested cell to the pointer, and another on to the cell in question.
  const ir::Offset cells =
      drift.largest + (2 * largestOffset(program.body)) + BFAOT_DUMP_RADIUS + freeReach;
  return static_cast<std::uint64_t>(cells) * program.machine.width.bytes() + sweepBlockBytes;
}

} // namespace bfaot::backend
