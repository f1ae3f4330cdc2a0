// direct-jumps: a block of a dispatch that chooses a constant next block jumps straight to it.
//
// analysis/pointer/way_round.h follows the program from the last assignment of the block to the
// next jump through the table. It settles the tests on the way by values modulo 2^bits, so at every
// width, or else by a guess. Where the guesses hold, its changes and a jump to that arm do what all
// of that code does.
#include "passes/analysis/pointer/way_round.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A longer guard, or more changes, would cost more than the way through the table.
constexpr std::size_t heaviestShortcut = 40;
/// The block of an arm is told from the parts of its test by being heavier, up to this weight.
constexpr std::size_t heaviestCompared = 100;
/// A counter that nothing sets is guessed to be zero, which leads to the first link.
constexpr Value firstLink = 1;

class Threader {
public:
  Threader(Width width, Context& context) : width(width), context(context) {}

  /// Finds every jump before any is put in, so that none is followed on the way to another.
  void run(Block& body) {
    findIn(body, nullptr);
    for (Insertion& insertion : llvm::reverse(insertions)) {
      insertion.block->insert(insertion.block->begin() + insertion.index,
                              std::move(insertion.code));
      context.loopBecame(insertion.owner, "jumps straight to the block that it chooses");
    }
  }

private:
  struct Insertion {
    Block* block;
    std::ptrdiff_t index;
    Stmt code;
    Span owner;
  };

  void findIn(Block& block, const Stmt* owner) {
    frames.push_back({&block, 0, owner});
    for (Stmt& stmt : block) {
      ++frames.back().next;
      if (auto* dispatch = stmt.as<Dispatch>())
        if (const llvm::ArrayRef<Frame> around = framesInLoop(); !around.empty())
          for (Block& arm : dispatch->arms)
            findInArm(arm, stmt, around);
      forEachUsualBlock(stmt, [&](Block& inner) { findIn(inner, &stmt); });
    }
    frames.pop_back();
  }

  /// The frames from the program's main loop on: the innermost that is not a block of a dispatch,
  /// as a routine may be too.
  llvm::ArrayRef<Frame> framesInLoop() const {
    for (std::size_t index = frames.size(); index-- > 1;)
      if (frames[index].owner->is<Loop>() &&
          (index == 1 ||
           !(frames[index - 1].owner->is<Dispatch>() || frames[index - 1].owner->is<Routines>())))
        return llvm::ArrayRef(frames).drop_front(index);
    return {};
  }

  void findInArm(Block& arm, const Stmt& dispatch, llvm::ArrayRef<Frame> around) {
    Block* heaviest = nullptr;
    std::vector<Frame> start;
    for (const auto& [index, stmt] : llvm::enumerate(arm)) {
      const Stmt& owner = stmt;
      if (!owner.is<Loop>() && (!owner.is<If>() || owner.as<If>()->guarded))
        continue;
      forEachBlock(stmt, [&, past = index + 1](Block& inner) {
        if (heaviest != nullptr &&
            weight(inner, heaviestCompared) <= weight(*heaviest, heaviestCompared))
          return;
        heaviest = &inner;
        start = {{&arm, past, &dispatch}, {&inner, inner.size(), &owner}};
      });
    }
    if (heaviest == nullptr)
      return;
    const auto last =
        std::ranges::find_if_not(heaviest->rbegin(), heaviest->rend(), &Stmt::is<Move>);
    if (last == heaviest->rend() || !last->is<Assign>())
      return;
    const BudgetWatch watch(context, start.back().owner->span);
    if (budgets::blocksThreaded.isPassedBy(++blocksTried))
      return;
    const std::ptrdiff_t index = heaviest->rend() - last - 1;
    start.back().next = index;
    start.insert(start.begin(), around.begin(), around.end());
    if (std::optional<Stmt> code = shortcut(start, dispatch, last->span))
      insertions.push_back({heaviest, index, std::move(*code), start.back().owner->span});
  }

  std::optional<Stmt> shortcut(llvm::ArrayRef<Frame> start, const Stmt& dispatch, Span span) const {
    const std::optional<WayRound> way = followWayRound(start, dispatch, width);
    if (!way || way->arm <= firstLink || way->track.condition.is(0))
      return std::nullopt;
    Block code;
    appendAssign(code, way->track.changes().toAssign(), span);
    appendMove(code, way->track.pointer, span);
    code.push_back({Jump{constant(width, way->arm)}, span});
    Stmt guarded = guardedStmt(way->track.guard(), std::move(code), {}, span);
    return weight(guarded) <= heaviestShortcut && !usesNames(guarded)
               ? std::optional(std::move(guarded))
               : std::nullopt;
  }

  Width width;
  Context& context;
  std::vector<Frame> frames;
  std::size_t blocksTried = 0;
  /// Outer blocks come first, and editing one moves those inside it.
  std::vector<Insertion> insertions;
};

} // namespace

void makeDirectJumps(Program& program, Context& context) {
  Threader(program.machine.width, context).run(program.body);
}

} // namespace bfaot::passes
