// The claim at each cursor: from any tape within the facts, the rests of the two programs do the
// same. It follows from the claim at the next cursor and a proof of the piece between them.
#include "compiler/prove/comparison.h"

#include "compiler/prove/liveness.h"
#include "compiler/prove/lockstep.h"
#include "compiler/prove/return_trip.h"
#include "compiler/prove/shortcut.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// A piece that fails may have been cut out wrongly, so it is tried with the next ones that differ.
constexpr std::size_t mostPiecesJoined = 4;
constexpr std::size_t largestJoined = 2000;

bool isLoop(CodeRef code) {
  return code.size() == 1 && code.front()->kind == Kind::While;
}

Piece spanning(Piece first, Piece last) {
  return {{first.before.begin(), last.before.end()}, {first.after.begin(), last.after.end()}};
}

/// Of the first loop that changed, if there is one.
ir::Span spanOf(Piece piece, const Point& before) {
  for (const Step* step : piece.before)
    if (!step->isSimple())
      return step->span();
  if (!piece.before.empty() || !piece.after.empty())
    return (piece.before.empty() ? piece.after : piece.before).front()->span();
  return before.outer != nullptr ? before.owner().span() : ir::Span();
}

/// For code of the same shape: the statements that have become others of the same meaning.
std::size_t countRespelled(CodeRef before, CodeRef after) {
  std::size_t count = 0;
  for (const auto& [a, b] : llvm::zip_equal(before, after)) {
    if (a->source->node.index() != b->source->node.index())
      ++count;
    else
      for (const auto& [first, second] : llvm::zip_equal(a->blocks, b->blocks))
        count += countRespelled(first, second);
  }
  return count;
}

} // namespace

void Comparison::compare(Point before, Point after, llvm::function_ref<Facts()> factsAtStart) {
  if (sameShape(before.rest, after.rest)) {
    proved += countRespelled(before.rest, after.rest);
    return;
  }
  Cursor at{before, after, factsAtStart()};
  compareBlocks(at, before.inRoutine ? std::optional(0) : std::nullopt);
}

bool Comparison::compareCode(Cursor& at, Piece code, std::optional<Offset> leadAtEnd) {
  std::vector<Piece> pieces = align(code.before, code.after);
  // Here the pointers must come together, if they have not.
  pieces.push_back({code.before.take_back(0), code.after.take_back(0)});
  bool allProved = true;
  for (llvm::ArrayRef<Piece> rest = pieces; !rest.empty();) {
    const Piece piece = rest.front();
    const bool mustMove = rest.size() == 1 && leadAtEnd && at.lead != *leadAtEnd;
    if (!mustMove && sameShape(piece.before, piece.after) &&
        (at.lead == 0 || piece.before.empty())) {
      proved += countRespelled(piece.before, piece.after);
      pass(at, piece);
      rest = rest.drop_front();
      continue;
    }

    if (const std::size_t count = passReturnTrip(at, rest)) {
      rest = rest.drop_front(count);
      continue;
    }

    const Cursor start = at;
    const std::size_t provedSoFar = proved;
    const std::size_t doubtsSoFar = doubts.size();
    std::vector<Cells> suspects;
    if (piece.isPair() ? comparePair(at, piece, suspects) : compareInlinedArm(at, piece)) {
      rest = rest.drop_front();
      continue;
    }
    const bool hasInnerDoubts = doubts.size() > doubtsSoFar;
    at = start;
    Proof proof;
    rest = rest.drop_front(compareWhole(at, rest, leadAtEnd, proof));
    if (proof || !hasInnerDoubts)
      proved = provedSoFar + (proof ? 1 : 0);
    if (proof) {
      doubts.resize(doubtsSoFar);
      continue;
    }
    if (!hasInnerDoubts)
      doubts.push_back({spanOf(piece, start.before), {}});
    llvm::append_range(proof.suspects, suspects);
    if (start.isCertain)
      doubts[doubtsSoFar].sites.push_back(
          {start.before, start.after, piece, start.lead, start.facts, std::move(proof.suspects)});
    at.isCertain = at.isCertain && hasInnerDoubts;
    // What a jump leads to is seen only from outside its dispatch, or from the loop around that.
    allProved = allProved && hasInnerDoubts && !jumpsOut(piece.after) &&
                piece.before.front()->kind != Kind::Dispatch;
  }
  return allProved;
}

/// The first piece, or the first two, may end just before the scan back. Returns how many it
/// passed.
std::size_t Comparison::passReturnTrip(Cursor& at, llvm::ArrayRef<Piece> pieces) {
  for (std::size_t count = 1; count <= std::min<std::size_t>(pieces.size(), 2); ++count) {
    const Piece piece = spanning(pieces.front(), pieces[count - 1]);
    if (at.lead == 0 && at.before.rest.size() > piece.before.size() &&
        isReturnTrip(piece, *at.before.rest[piece.before.size()])) {
      ++proved;
      skip(at, piece);
      // The first program may as well be where the second is, of which the facts say nothing.
      at.facts = at.facts.nothing();
      return count;
    }
  }
  return 0;
}

/// For an `if` that the facts settle, and that the pass has replaced by one of its arms.
bool Comparison::compareInlinedArm(Cursor& at, Piece piece) {
  if (!habits.usesContext || piece.before.size() != 1 || piece.before.front()->kind != Kind::If)
    return false;
  const std::optional<Value> arm =
      at.facts.about(isZero(piece.before.front()->condition())).constant();
  if (!arm)
    return false;
  ++proved;
  const Point after = at.before.after(1);
  at.before = points.emplace_back(at.before).inside(*arm);
  const bool allProved = compareCode(at, {at.before.rest, piece.after}, at.lead);
  at.before = after;
  return allProved;
}

/// Proves the first piece, or the first few together. Returns how many it has passed.
std::size_t Comparison::compareWhole(Cursor& at, llvm::ArrayRef<Piece> pieces,
                                     std::optional<Offset> leadAtEnd, Proof& proof) {
  const auto leadAfter = [&](Piece piece, std::size_t count) {
    const std::optional<Offset> first = shiftOf(piece.before);
    const std::optional<Offset> second = shiftOf(piece.after);
    if (count == pieces.size() && leadAtEnd)
      return *leadAtEnd;
    return habits.shiftsPointer && first && second ? at.lead + *second - *first : at.lead;
  };
  Piece passed = pieces.front();
  std::size_t count = 1;
  proof = prove(at, passed, leadAfter(passed, 1));
  for (std::size_t next = 1, joined = 0;
       proof.status == Proof::Status::Failed && next < pieces.size() && joined < mostPiecesJoined &&
       (!isLoop(passed.before) || pieces[next].before.empty());
       ++next) {
    const Piece wider = spanning(passed, pieces[next]);
    if (sizeOf(wider.before) + sizeOf(wider.after) > largestJoined)
      break;
    if (sameShape(pieces[next].before, pieces[next].after))
      continue;
    ++joined;
    if (prove(at, wider, leadAfter(wider, next + 1))) {
      proof = {};
      passed = wider;
      count = next + 1;
    }
  }
  const bool leavesSameTape = proof && !habits.usesContext && !habits.shiftsPointer;
  at.lead = leadAfter(passed, count);
  // Without the loops, the second code may tell more. Only the first is known to stay on the tape.
  if (leavesSameTape && isIntricate(passed.before) && !isIntricate(passed.after) &&
      !at.facts.isZeroOffTape()) {
    flow.pass(passed.after, at.facts);
    skip(at, passed);
  } else {
    pass(at, passed);
  }
  return count;
}

Proof Comparison::prove(const Cursor& at, Piece piece, Offset leadAfter) {
  if (!at.facts.isReachable())
    return {};
  Code after = piece.after;
  if (at.lead != 0 || leadAfter != 0)
    after = concat({steps.move(at.lead), after, steps.move(-leadAfter)});
  return algebra.effort.ration([&] {
    if (!habits.usesContext)
      return rewrites.prove({piece.before, after}, at.facts);
    return proveInLockstep(piece.before, after, at.facts, algebra, solver, [&](Offset offset) {
      return isDead(offset - leadAfter, at.after.after(piece.after.size()));
    });
  });
}

void Comparison::pass(Cursor& at, Piece piece) {
  flow.pass(piece.before, at.facts);
  skip(at, piece);
}

void Comparison::skip(Cursor& at, Piece piece) {
  at.before = at.before.after(piece.before.size());
  at.after = at.after.after(piece.after.size());
}

Comparison::Cursor Comparison::enter(const Cursor& start, std::size_t block) {
  return {points.emplace_back(start.before).inside(block),
          points.emplace_back(start.after).inside(block),
          flow.entering(*start.before.rest.front(), block, start.facts), start.lead,
          start.isCertain};
}

/// If it returns false, the cursor is of no use, and the pair has to be proved as a whole.
bool Comparison::comparePair(Cursor& at, Piece pair, std::vector<Cells>& suspects) {
  const Step& before = *pair.before.front();
  const Step& after = *pair.after.front();
  const Cursor start = at;
  if (!compareHeads(at, before, after))
    return false;
  if (before.kind == Kind::If || before.kind == Kind::Scope)
    return compareBranches(at, start, pair);
  if (before.kind == Kind::While)
    return compareLoops(at, start, pair, suspects);
  bool allProved = true;
  for (std::size_t block = 0; block < before.blocks.size(); ++block) {
    Cursor inner = enter(start, block);
    allProved = compareBlocks(inner, start.lead) && allProved;
  }
  pass(at, pair);
  return allProved;
}

/// That the two steps are the same but for their blocks.
Proof Comparison::compareHeads(const Cursor& at, const Step& before, const Step& after) {
  const auto isShifted = [&](Offset first, Offset second) { return first == second + at.lead; };
  if (before.details != after.details || before.values.size() != after.values.size() ||
      !std::ranges::equal(before.cells, after.cells, isShifted))
    return failure();
  if (at.lead == 0 && before.values == after.values) {
    proved += before.source->node.index() != after.source->node.index() ? 1 : 0;
    return {};
  }
  // Each head is made to write the values that it would use, in full.
  const auto showing = [&](const Step& step) {
    return steps.make(
        {Kind::Write, {}, step.isOpaque() ? step.values : std::vector{isZero(step.condition())}});
  };
  const Facts facts = before.kind == Kind::While ? flow.atTest(before, at.facts) : at.facts;
  const Proof proof = rewrites.prove(
      {showing(before), concat({steps.move(at.lead), showing(after), steps.move(-at.lead)})},
      facts);
  proved += proof ? 1 : 0;
  return proof;
}

/// Just one of the blocks runs, once.
bool Comparison::compareBranches(Cursor& at, const Cursor& start, Piece pair) {
  bool allProved = true;
  at.facts = at.facts.unreachable();
  for (std::size_t block = 0; block < pair.before.front()->blocks.size(); ++block) {
    Cursor inner = enter(start, block);
    allProved =
        compareBlocks(inner, block == 0 ? std::nullopt : std::optional(at.lead)) && allProved;
    at.lead = inner.lead;
    at.facts.join(inner.facts);
  }
  skip(at, pair);
  return allProved;
}

bool Comparison::compareLoops(Cursor& at, const Cursor& start, Piece pair,
                              std::vector<Cells>& suspects) {
  const Step& before = *pair.before.front();
  const Step& after = *pair.after.front();
  if (const std::optional<Shortcut> shortcut = findShortcut(before, pair.after);
      shortcut && isIntricate(shortcut->guarded->blocks[0]))
    return false;
  Cursor trip = enter(start, 0);
  if (after.kind == Kind::If) {
    Facts again = trip.facts;
    flow.pass(before.blocks[0], again);
    again.assume(before.condition(), true);
    if (again.isReachable())
      return false;
  }

  const CodeRef shortcuts = start.lead == 0 ? shortcutsOf(before, after) : CodeRef();
  bool allProved = true;
  if (!shortcuts.empty()) {
    Proof proof = rewrites.proveShortcuts(before, shortcuts, flow.atTest(before, start.facts));
    if (proof) {
      ++proved;
    } else {
      doubts.push_back({before.span(), {}});
      suspects = std::move(proof.suspects);
      allProved = false;
    }
    trip.after = points.emplace_back(trip.after.after(shortcuts.size())).inside(0);
  }
  allProved = compareBlocks(trip, start.lead) && allProved;
  pass(at, pair);
  return allProved;
}

} // namespace bfaot::prove
