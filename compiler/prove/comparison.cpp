// The claim at each cursor: from any tape within the facts, the rests of the two programs do the
// same. It follows from the claim at the next cursor and a proof of the piece between them.
#include "compiler/prove/comparison.h"

#include "compiler/prove/liveness.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::prove {
namespace {

/// A piece that fails may have been cut out wrongly, so it is tried with the next ones that differ.
constexpr std::size_t mostPiecesJoined = 4;
constexpr std::size_t mostMovesJoined = 12;
constexpr std::size_t largestJoined = 2000;

bool isLoop(CodeRef code) {
  return code.size() == 1 && code.front()->kind == Kind::While;
}

Piece spanning(Piece first, Piece last) {
  return {{first.before.begin(), last.before.end()}, {first.after.begin(), last.after.end()}};
}

/// Whether both only move the pointer and name places.
bool onlyMoves(Piece piece) {
  return llvm::all_of(concat({piece.before, piece.after}), std::mem_fn(&Step::onlyMoves));
}

/// Returns false at a scan that may never end. Only so many cells are not zero.
bool followMoves(CodeRef code, State& state, Flow& flow) {
  for (const Step* step : code) {
    if (!step->isScan()) {
      flow.passSimple(*step, state);
    } else if (!state.skip(*step->search())) {
      if (step->search()->target != 0)
        return false;
      state.scan(*step);
    }
  }
  return true;
}

/// Whether both leave the pointer at the same address, or take it to the same scan there.
bool moveAlike(Piece piece, State& state, Flow& flow) {
  // No program has these names.
  constexpr Name start = Name{1} << 32;
  constexpr Name end = start + 1;
  const bool endsInScan = !piece.before.empty() && piece.before.back()->isScan() &&
                          sameShape(piece.before.take_back(), piece.after.take_back());
  const auto follow = [&](CodeRef code) {
    const bool ends = followMoves(code.drop_back(endsInScan ? 1 : 0), state, flow);
    if (endsInScan)
      state.skip(*code.back()->search());
    return ends;
  };
  state.pin(start, 0);
  const bool firstEnds = follow(piece.before);
  state.pin(end, 0);
  state.goTo(start, 0);
  const bool isSame = firstEnds && follow(piece.after) && state.isAt(end);
  if (endsInScan)
    state.scan(*piece.after.back());
  state.unbind(end);
  state.unbind(start);
  return isSame;
}

/// The second code, with the places that the first lacks as steps that give and take their names.
Code withNewPlacesOpen(CodeRef before, CodeRef after) {
  Code open;
  for (const Step* step : after) {
    const auto isPartner = [&](const Step* old) { return Piece{old, step}.isPair(); };
    if (step->kind == Kind::Scope && step->expansion.front()->kind == Kind::Pin &&
        llvm::none_of(before, isPartner) && !usesName(before, step->expansion.front()->details[0]))
      llvm::append_range(open, withNewPlacesOpen(before, step->expansion));
    else
      open.push_back(step);
  }
  return open;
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

    if (const std::size_t count = mustMove ? 0 : passMoves(at, rest)) {
      rest = rest.drop_front(count);
      continue;
    }

    const Cursor start = at;
    const std::size_t provedSoFar = proved;
    const std::size_t doubtsSoFar = doubts.size();
    std::vector<Cells> suspects;
    const bool hasNewPlace =
        withNewPlacesOpen(piece.before, piece.after).size() > piece.after.size();
    if (const std::size_t count = piece.isPair() ? comparePair(at, piece, suspects)
                                  : hasNewPlace  ? compareInNewPlaces(at, rest)
                                                 : compareInlinedArm(at, piece)) {
      rest = rest.drop_front(count);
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
      doubts[doubtsSoFar].sites.push_back({start.before, start.after, piece, start.lead,
                                           start.states.facts(), std::move(proof.suspects)});
    at.isCertain = at.isCertain && hasInnerDoubts && !hasNewPlace;
    // What a jump leads to is seen only from outside its dispatch, or from the loop around that.
    allProved = allProved && hasInnerDoubts && !jumpsOut(piece.after) &&
                piece.before.front()->kind != Kind::Dispatch;
  }
  return allProved;
}

/// Passes the first few pieces if they only move, and to the same address. Returns how many.
std::size_t Comparison::passMoves(Cursor& at, llvm::ArrayRef<Piece> pieces) {
  const std::size_t most =
      at.lead == 0 ? pieces.take_front(mostMovesJoined).take_while(onlyMoves).size() : 0;
  for (std::size_t count = 1; count <= most && at.states.isReachable(); ++count) {
    const Piece piece = spanning(pieces.front(), pieces[count - 1]);
    States states = at.states;
    if (llvm::all_of(states.each, [&](State& state) { return moveAlike(piece, state, flow); })) {
      proved += piece.before.empty() ? 0 : 1;
      at.states = at.states.unreachable();
      at.states.add(std::move(states));
      skip(at, piece);
      return count;
    }
  }
  return 0;
}

/// The moves that follow may belong with a `goto` inside. Returns how many pieces it has passed.
std::size_t Comparison::compareInNewPlaces(Cursor& at, llvm::ArrayRef<Piece> pieces) {
  const auto movesAfter = [](Piece piece) { return onlyMoves({{}, piece.after}); };
  const std::size_t count = 1 + pieces.drop_front().drop_back().take_while(movesAfter).size();
  const Piece piece = spanning(pieces.front(), pieces[count - 1]);
  const Point end = at.after.after(piece.after.size());
  const Code open = withNewPlacesOpen(piece.before, piece.after);
  at.after.rest = openedBlocks.emplace_back(concat({open, end.rest}));
  // No run can be resumed in there, and what loops have settled on lacks the new places.
  const llvm::SaveAndRestore certain(at.isCertain, false);
  const llvm::SaveAndRestore outerFlow(flow, Flow(solver));
  const bool allProved =
      compareCode(at, {piece.before, at.after.rest.take_front(open.size())}, at.lead);
  at.after = end;
  return allProved ? count : 0;
}

/// For an `if` that the facts settle, and that the pass has replaced by one of its arms.
bool Comparison::compareInlinedArm(Cursor& at, Piece piece) {
  if (piece.before.size() != 1 || piece.before.front()->kind != Kind::If ||
      llvm::all_of(piece.after, std::mem_fn(&Step::isSimple)))
    return false;
  const std::optional<Value> arm =
      at.states.facts().about(isZero(piece.before.front()->condition())).constant();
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
    return first && second ? at.lead + *second - *first : at.lead;
  };
  Piece passed = pieces.front();
  std::size_t count = 1;
  bool leavesSameTape = true;
  proof = prove(at, passed, leadAfter(passed, 1), leavesSameTape);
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
    if (prove(at, wider, leadAfter(wider, next + 1), leavesSameTape)) {
      proof = {};
      passed = wider;
      count = next + 1;
    }
  }
  at.lead = leadAfter(passed, count);
  // Without the loops, the second code may tell more. Only the first is known to stay on the tape.
  if (proof && leavesSameTape && isIntricate(passed.before) && !isIntricate(passed.after) &&
      !at.states.each.front().facts().isZeroOffTape()) {
    flow.pass(passed.after, at.states);
    skip(at, passed);
  } else {
    pass(at, passed);
  }
  return count;
}

Proof Comparison::prove(const Cursor& at, Piece piece, Offset leadAfter, bool& leavesSameTape) {
  if (!at.states.isReachable())
    return {};
  leavesSameTape = at.lead == 0 && leadAfter == 0;
  const Code after = leavesSameTape
                         ? Code(piece.after)
                         : concat({steps.move(at.lead), piece.after, steps.move(-leadAfter)});
  return rewrites.prove({piece.before, after}, at.states.facts(), [&](Offset offset) {
    const bool mayDiffer = isDead(offset - leadAfter, at.after.after(piece.after.size()));
    leavesSameTape = leavesSameTape && !mayDiffer;
    return mayDiffer;
  });
}

void Comparison::pass(Cursor& at, Piece piece) {
  flow.pass(piece.before, at.states);
  skip(at, piece);
}

void Comparison::skip(Cursor& at, Piece piece) {
  at.before = at.before.after(piece.before.size());
  at.after = at.after.after(piece.after.size());
}

/// For each block of the next steps.
std::vector<Comparison::Cursor> Comparison::enter(const Cursor& start) {
  const Step& step = *start.before.rest.front();
  const Point& before = points.emplace_back(start.before);
  const Point& after = points.emplace_back(start.after);
  std::vector<States> states = flow.entering(step, start.states);
  std::vector<Cursor> inner;
  inner.reserve(step.blocks.size());
  for (std::size_t block = 0; block < step.blocks.size(); ++block)
    inner.push_back({before.inside(block), after.inside(block), std::move(states[block]),
                     start.lead, start.isCertain});
  return inner;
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
  for (Cursor& inner : enter(start))
    allProved = compareBlocks(inner, start.lead) && allProved;
  pass(at, pair);
  return allProved;
}

/// That the two steps are the same but for their blocks.
Proof Comparison::compareHeads(const Cursor& at, const Step& before, const Step& after) {
  const auto isShifted = [&](Offset first, Offset second) { return first == second + at.lead; };
  const auto* let = after.as<ir::Let>();
  const bool namesLimit = let != nullptr && let->bindings.size() == 1 &&
                          findsAllBlank(before, at.states.facts()) &&
                          before.as<ir::Survey>()->name == let->bindings.front().name;
  if (!namesLimit &&
      (before.details != after.details || before.values.size() != after.values.size() ||
       !std::ranges::equal(before.cells, after.cells, isShifted)))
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
  const Facts facts =
      before.kind == Kind::While ? flow.atTest(before, at.states) : at.states.facts();
  const Proof proof = rewrites.prove(
      {showing(before), concat({steps.move(at.lead), showing(after), steps.move(-at.lead)})},
      facts);
  proved += proof ? 1 : 0;
  return proof;
}

/// Just one of the blocks runs, once.
bool Comparison::compareBranches(Cursor& at, const Cursor& start, Piece pair) {
  bool allProved = true;
  at.states = at.states.unreachable();
  for (Cursor& inner : enter(start)) {
    const bool isFirst = inner.before.block == 0;
    allProved = compareBlocks(inner, isFirst ? std::nullopt : std::optional(at.lead)) && allProved;
    at.lead = inner.lead;
    at.states.add(std::move(inner.states));
  }
  flow.pass(pair.before.front()->expansion.take_back(), at.states);
  skip(at, pair);
  return allProved;
}

bool Comparison::compareLoops(Cursor& at, const Cursor& start, Piece pair,
                              std::vector<Cells>& suspects) {
  const Step& before = *pair.before.front();
  const Step& after = *pair.after.front();
  const std::optional<Shortcut> shortcut =
      start.lead == 0 ? findShortcut(before, after) : std::nullopt;
  Cursor trip = std::move(enter(start).front());
  bool allProved = true;
  if (shortcut && start.states.isReachable()) {
    Proof proof = rewrites.proveShortcut(before, *shortcut, flow.atTest(before, start.states));
    allProved = static_cast<bool>(proof);
    proved += allProved ? 1 : 0;
    if (!allProved)
      doubts.push_back({before.span(), {}});
    suspects = std::move(proof.suspects);
  } else if (after.kind == Kind::If) {
    States again = trip.states;
    flow.pass(before.blocks[0], again);
    if (again.given(before.condition(), true).isReachable())
      return false;
  }
  if (shortcut && shortcut->precedesTrip)
    trip.after = points.emplace_back(trip.after.after(shortcut->steps.size())).inside(0);
  if (!shortcut || shortcut->precedesTrip)
    allProved = compareBlocks(trip, start.lead) && allProved;
  pass(at, pair);
  return allProved;
}

} // namespace bfaot::prove
