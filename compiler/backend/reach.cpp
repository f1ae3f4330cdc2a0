#include "compiler/backend/reach.h"

#include "ir/scope.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "runtime/bfaot_runtime.h"

#include <llvm/Support/SaveAndRestore.h>

#include <algorithm>

namespace bfaot::backend {
namespace {

/// A vector sweep reads this far beyond the cells that its next trip names.
constexpr std::uint64_t sweepBlockBytes = 48;
/// Calls within calls could add up to more than an offset holds.
constexpr ir::Offset beyondEveryTape = ir::Offset{1} << 56;

/// Drift is the distance that the pointer may have moved since a loop last tested a cell. The
/// source makes that test too, so the cell is on the tape or the program is at fault.
class DriftMeter {
public:
  explicit DriftMeter(llvm::ArrayRef<ir::Block> bodies) {
    for (const ir::Block& body : bodies) {
      const ir::Offset atEnd = afterBlock(body, 0);
      routines.push_back({atEnd, std::min(std::exchange(largest, 0), beyondEveryTape)});
    }
  }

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
    return ir::visitKind(
        ir::Overloaded{
            [&](const ir::Move& move) { return drift + std::abs(move.distance); },
            [&](const ir::If& branch) {
              return std::max(afterBlock(branch.then, drift), afterBlock(branch.otherwise, drift));
            },
            [&](const ir::Loop& loop) { return afterWalk(afterBlock(loop.body, 0)); },
            [&](const ir::Scan& scan) { return afterWalk(std::abs(scan.stride)); },
            [&](const ir::Repeat& repeat) { return afterBlock(repeat.body, drift); },
            [&](const ir::Survey& survey) {
              afterWalk(drift + (recordsSurveyedAtOnce * std::abs(survey.stride)));
              return afterBlock(survey.body, drift);
            },
            [&](const ir::Let& let) { return afterBlock(let.body, drift); },
            [&](const ir::Place& place) {
              places.give(place.name, drift + std::abs(place.offset));
              const ir::Offset atEnd = afterBlock(place.body, drift);
              places.takeBack();
              return atEnd;
            },
            [&](const ir::Goto& go) { return *places.find(go.place) + std::abs(go.offset); },
            [&](const ir::Dispatch& dispatch) {
              const llvm::SaveAndRestore innermost(atJumps, drift);
              for (const ir::Block& arm : dispatch.arms)
                noteJump(afterBlock(arm, atJumps));
              return atJumps;
            },
            [&](const ir::Jump&) { return noteJump(drift); },
            [&](const ir::Call& call) {
              const auto [atEnd, peak] = routines[call.routine];
              largest = std::max(largest, drift + peak);
              return std::min(drift + atEnd, beyondEveryTape);
            },
            [&](const ir::OneOf<ir::Routines, ir::TallyScan, ir::Assign, ir::Read, ir::Write,
                                ir::Print, ir::Data, ir::Check, ir::Overflow, ir::Turn, ir::Dump,
                                ir::Tally, ir::Heat, ir::Expect> auto&) { return drift; },
        },
        stmt.node);
  }

  ir::Offset noteJump(ir::Offset drift) { return atJumps = std::max(atJumps, drift); }

  ir::Offset afterWalk(ir::Offset step) {
    largest = std::max(largest, step);
    return 0;
  }

  /// What a routine adds to the drift.
  struct Added {
    ir::Offset atEnd;
    ir::Offset peak;
  };

  std::vector<Added> routines;
  ir::Scope<ir::Offset> places;
  /// The most with which an arm of the innermost dispatch has been left.
  ir::Offset atJumps = 0;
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
  DriftMeter drift(program.routines());
  drift.afterBlock(program.body, 0);
  // One offset leads from the tested cell to the pointer, and another on to the cell in question.
  const ir::Offset cells =
      drift.largest + (2 * largestOffset(program.body)) + BFAOT_DUMP_RADIUS + freeReach;
  return static_cast<std::uint64_t>(cells) * program.machine.width.bytes() + sweepBlockBytes;
}

} // namespace bfaot::backend
