#include "passes/analysis/pointer/way_round.h"

#include "passes/budgets.h"

namespace bfaot::passes {

using namespace ir;

namespace {

class Runner {
public:
  Runner(llvm::ArrayRef<Frame> start, const Stmt& dispatch, Width width)
      : track(width), width(width), frames(start.vec()), dispatch(dispatch) {}

  std::optional<WayRound> run() {
    for (std::size_t taken = 1; !budgets::wayRound.isPassedBy(taken) && step(); ++taken) {
      if (arrival)
        return WayRound{std::move(track), *arrival};
      if (budgets::cellsGuessed.isPassedBy(track.guesses.size()))
        break;
    }
    return std::nullopt;
  }

private:
  /// A generated program keeps most of its cells at zero.
  std::optional<Value> settled(const Expr& expr) {
    track.guessBlank(track.valueOf(expr));
    const Expr value = track.valueOf(expr);
    return value.isConstant() ? std::optional(value.number()) : std::nullopt;
  }

  bool enter(const Block& block, const Stmt& owner) {
    frames.push_back({&block, 0, &owner});
    return true;
  }

  bool enterArm(const Stmt& owner, Value arm) {
    const std::vector<Block>& arms = owner.as<Dispatch>()->arms;
    return arm >= arms.size() || enter(arms[arm], owner);
  }

  bool passLoop(const Stmt& stmt) {
    const Loop& loop = *stmt.as<Loop>();
    const std::optional<Value> value = settled(cell(width, loop.offset));
    return value && (*value == 0 || enter(loop.body, stmt));
  }

  bool passIf(const If& branch, const Stmt& stmt) {
    if (branch.guarded) {
      track.passGuard(branch.condition);
      return enter(branch.then, stmt);
    }
    const std::optional<Value> value = settled(branch.condition);
    return value && enter(*value != 0 ? branch.then : branch.otherwise, stmt);
  }

  bool passScan(const Scan& scan) {
    const std::optional<Value> value = settled(cell(width, scan.offset));
    if (value && *value != scan.target) {
      track.cells.set(track.pointer + scan.offset, constant(width, *value + scan.mark));
      track.pointer += scan.stride;
      --frames.back().next;
    }
    return value && !scan.bounded && !scan.counted;
  }

  bool passJump(const Jump& jump) {
    const std::optional<Value> arm = settled(jump.arm);
    while (!frames.empty() && !frames.back().owner->is<Dispatch>())
      frames.pop_back();
    if (!arm || frames.empty())
      return false;
    const Stmt& owner = *frames.back().owner;
    frames.pop_back();
    if (&owner == &dispatch && !jump.arm.isConstant())
      arrival = arm;
    return enterArm(owner, *arm);
  }

  bool leaveBlock() {
    const Frame left = frames.back();
    frames.pop_back();
    if (const auto* table = left.owner->as<Dispatch>())
      return enterArm(*left.owner, left.block - table->arms.data() + 1);
    const auto* loop = left.owner->as<Loop>();
    if (loop == nullptr)
      return left.owner->is<If>();
    if (!frames.empty())
      return passLoop(*left.owner);
    track.require(track.valueAt(loop->offset), true);
    return enter(loop->body, *left.owner);
  }

  bool step() {
    Frame& frame = frames.back();
    if (frame.next == frame.block->size())
      return leaveBlock();
    const Stmt& stmt = (*frame.block)[frame.next++];
    return visitKind(
        Overloaded{
            [&](const Assign& assign) {
              track.apply(assign);
              return !track.cells.unwieldy();
            },
            [&](const Move& move) {
              track.pointer += move.distance;
              return true;
            },
            [&](const If& branch) { return passIf(branch, stmt); },
            [&](const Loop&) { return passLoop(stmt); },
            [&](const Scan& scan) { return passScan(scan); },
            [&](const Dispatch&) { return enterArm(stmt, 0); },
            [&](const Jump& jump) { return passJump(jump); },
            [](const Heat&) { return true; },
            [](const OneOf<Read, Write, Print, Repeat, Let, Survey, Place, Goto, Data, Routines,
                           Call, Check, Overflow, Turn, Dump, Tally, TallyScan> auto&) {
              return false;
            },
        },
        stmt.node);
  }

  Track track;
  Width width;
  std::vector<Frame> frames;
  const Stmt& dispatch;
  std::optional<Value> arrival;
};

} // namespace

std::optional<WayRound> followWayRound(llvm::ArrayRef<Frame> frames, const Stmt& dispatch,
                                       Width width) {
  return Runner(frames, dispatch, width).run();
}

} // namespace bfaot::passes
