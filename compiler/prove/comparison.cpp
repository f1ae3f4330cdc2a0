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

Offset leadAfter(Piece piece, Offset lead) {
  const std::optional<Offset> first = shiftOf(piece.before);
  const std::optional<Offset> second = shiftOf(piece.after);
  return first && second ? lead + *second - *first : lead;
}

/// Whether both only move the pointer and name places.
bool onlyMoves(Piece piece) {
  return llvm::all_of(concat({piece.before, piece.after}), std::mem_fn(&Step::onlyMoves));
}

/// Whether both come to an end, with the pointer at the same address.
bool moveAlike(Piece piece, State& state, Flow& flow) {
  const auto follow = [&](const Step* step) {
    if (!step->isScan()) {
      flow.passSimple(*step, state);
      return true;
    }
    // Only so many cells are not zero.
    const bool ends = state.skip(*step->search()) || step->search()->target == 0;
    state.scan(*step);
    return ends;
  };
  // No program has these names.
  constexpr Name start = Name{1} << 32;
  constexpr Name end = start + 1;
  state.pin(start, 0);
  const bool firstEnds = llvm::all_of(piece.before, follow);
  state.pin(end, 0);
  state.goTo(start, 0);
  const bool isSame = firstEnds && llvm::all_of(piece.after, follow) && state.isAt(end);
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

bool hasNewPlace(Piece piece) {
  return withNewPlacesOpen(piece.before, piece.after).size() > piece.after.size();
}

/// If the facts settle the test that the first code starts with, what is left of that code.
std::optional<Code> withTestSettled(Piece piece, const States& states) {
  const Step* first = piece.before.empty() ? nullptr : piece.before.front();
  if (first == nullptr || !first->isIntricate || first->kind > Kind::While)
    return std::nullopt;
  const std::optional<Value> arm = states.facts().about(isZero(first->condition())).constant();
  if (!arm || (first->kind == Kind::While && arm == 0))
    return std::nullopt;
  return concat({first->kind == Kind::If ? CodeRef(first->blocks[*arm]) : CodeRef(),
                 piece.before.drop_front()});
}

/// Of the first loop that changed, if there is one.
ir::Span spanOf(Piece piece, const Point& after) {
  for (const Step* step : piece.before)
    if (!step->isSimple())
      return step->span();
  if (!piece.before.empty() || !piece.after.empty())
    return (piece.before.empty() ? piece.after : piece.before).front()->span();
  return after.outer != nullptr ? after.owner().span() : ir::Span();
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

void Comparison::compare(CodeRef before, Point after, llvm::function_ref<Facts()> factsAtStart) {
  if (sameShape(before, after.rest)) {
    proved += countRespelled(before, after.rest);
    return;
  }
  Cursor at{after, factsAtStart()};
  compareCode(at, {before, after.rest}, after.inRoutine ? std::optional(0) : std::nullopt);
}

bool Comparison::compareCode(Cursor& at, Piece code, std::optional<Offset> leadAtEnd) {
  std::vector<Piece> pieces = align(code.before, code.after);
  // Here the pointers must come together, if they have not.
  pieces.push_back({code.before.take_back(0), code.after.take_back(0)});
  bool isDone = true;
  std::size_t count = 0;
  for (llvm::ArrayRef<Piece> rest = pieces; !rest.empty(); rest = rest.drop_front(count)) {
    const Piece piece = rest.front();
    const bool mustMove = rest.size() == 1 && leadAtEnd && at.lead != *leadAtEnd;
    if (!mustMove && sameShape(piece.before, piece.after) &&
        (at.lead == 0 || piece.before.empty())) {
      proved += countRespelled(piece.before, piece.after);
      pass(at, piece);
      count = 1;
      continue;
    }

    const Cursor start = at;
    const std::size_t provedSoFar = proved;
    const std::size_t doubtsSoFar = doubts.size();
    rewrites.suspects.clear();
    count = mustMove ? 0 : compareParts(at, rest);
    if (count > 0)
      continue;
    at = start;
    bool wasTooHard = false;
    count = effort.ration([&] {
      const std::size_t passed = compareWhole(at, rest, leadAtEnd);
      wasTooHard = effort.left() == 0;
      return passed;
    });
    if (count > 0) {
      proved = provedSoFar + 1;
      doubts.resize(doubtsSoFar);
      continue;
    }

    const bool hasInnerDoubts = doubts.size() > doubtsSoFar;
    if (!hasInnerDoubts) {
      proved = provedSoFar;
      doubts.push_back({spanOf(piece, at.after)});
    }
    doubts[doubtsSoFar].sites.push_back(
        {piece.before, piece.after, at.lead, at.states.facts(), rewrites.suspects});
    // What a jump leads to is seen only from outside its dispatch, or from the loop around that.
    const bool mayBeProvedAround =
        !hasInnerDoubts || jumpsOut(piece.after) || piece.before.front()->kind == Kind::Dispatch;
    isDone = isDone && (wasTooHard || !mayBeProvedAround);
    at.lead = leadAfter(piece, at.lead);
    pass(at, piece);
    count = 1;
  }
  return isDone;
}

/// The first few pieces, if they only move, and to the same address.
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
      at.after = at.after.after(piece.after.size());
      return count;
    }
  }
  return 0;
}

/// Takes the first piece apart, where its structure allows.
std::size_t Comparison::compareParts(Cursor& at, llvm::ArrayRef<Piece> pieces) {
  const Piece piece = pieces.front();
  if (const std::size_t count = passMoves(at, pieces))
    return count;
  if (!piece.isPair()) {
    if (const std::optional<Code> left = withTestSettled(piece, at.states)) {
      const std::size_t provedSoFar = proved;
      const bool isDone = compareCode(at, {*left, piece.after}, at.lead);
      proved = std::max(proved, provedSoFar + 1);
      return isDone ? 1 : 0;
    }
    return hasNewPlace(piece) ? compareInNewPlaces(at, pieces) : 0;
  }
  const Step& before = *piece.before.front();
  const Step& after = *piece.after.front();
  const bool isDone = compareHeads(at, before, after) &&
                      (before.kind == Kind::While ? compareLoops(at, before, after)
                                                  : compareBlocks(at, before, after));
  return isDone ? 1 : 0;
}

/// The moves that follow may belong with a `goto` inside.
std::size_t Comparison::compareInNewPlaces(Cursor& at, llvm::ArrayRef<Piece> pieces) {
  const auto movesAfter = [](Piece piece) { return onlyMoves({{}, piece.after}); };
  const std::size_t count = 1 + pieces.drop_front().drop_back().take_while(movesAfter).size();
  const Piece piece = spanning(pieces.front(), pieces[count - 1]);
  const Point end = at.after.after(piece.after.size());
  const Code open = withNewPlacesOpen(piece.before, piece.after);
  const Code rest = concat({open, end.rest});
  at.after.rest = rest;
  // What loops have settled on lacks the new places.
  const llvm::SaveAndRestore outerFlow(flow, Flow());
  const bool isDone = compareCode(at, {piece.before, open}, at.lead);
  at.after = end;
  return isDone ? count : 0;
}

/// Proves the first piece, or the first few together.
std::size_t Comparison::compareWhole(Cursor& at, llvm::ArrayRef<Piece> pieces,
                                     std::optional<Offset> leadAtEnd) {
  bool followsChange = true;
  for (std::size_t count = 1, joined = 0; count <= pieces.size(); ++count) {
    const Piece last = pieces[count - 1];
    const Piece piece = spanning(pieces.front(), last);
    if (count > 1 &&
        (joined > mostPiecesJoined || sizeOf(piece.before) + sizeOf(piece.after) > largestJoined ||
         (isLoop(pieces.front().before) && !last.before.empty())))
      break;
    // A loop that follows unchanged may finish what the change has begun.
    const bool mayFinish = followsChange && isLoop(last.before);
    followsChange = count == 1 || !sameShape(last.before, last.after);
    if (!followsChange && !mayFinish)
      continue;
    joined += followsChange ? 1 : 0;
    const Offset lead =
        count == pieces.size() && leadAtEnd ? *leadAtEnd : leadAfter(piece, at.lead);
    const Code after = at.lead == 0 && lead == 0
                           ? Code(piece.after)
                           : concat({steps.move(at.lead), piece.after, steps.move(-lead)});
    const auto isUnread = [&](Offset offset) {
      return isDead(offset - lead, at.after.after(piece.after.size()));
    };
    if (!at.states.isReachable() ||
        rewrites.prove({piece.before, after}, at.states.facts(), isUnread)) {
      at.lead = lead;
      pass(at, piece);
      return count;
    }
  }
  return 0;
}

void Comparison::pass(Cursor& at, Piece piece) {
  flow.pass(piece.before, at.states);
  at.after = at.after.after(piece.after.size());
}

/// That the two steps are the same but for their blocks.
bool Comparison::compareHeads(const Cursor& at, const Step& before, const Step& after) {
  const auto isShifted = [&](Offset first, Offset second) { return first == second + at.lead; };
  const auto* let = after.as<ir::Let>();
  const bool namesLimit =
      let != nullptr && let->bindings.size() == 1 &&
      llvm::all_of(at.states.each, [&](const State& s) { return reachesLimit(before, s.facts); }) &&
      before.as<ir::Survey>()->name == let->bindings.front().name;
  if (!namesLimit &&
      (before.details != after.details || before.values.size() != after.values.size() ||
       !std::ranges::equal(before.cells, after.cells, isShifted)))
    return false;
  if (at.lead == 0 && before.values == after.values) {
    proved += before.source->node.index() != after.source->node.index() ? 1 : 0;
    return true;
  }
  // Each head is made to write the values that it would use, in full.
  const auto showing = [&](const Step& step) {
    return steps.make(
        {Kind::Write, {}, step.isOpaque() ? step.values : std::vector{isZero(step.condition())}});
  };
  ++proved;
  return rewrites.prove(
      {showing(before), concat({steps.move(at.lead), showing(after), steps.move(-at.lead)})},
      before.kind == Kind::While ? flow.atTest(before, at.states).facts() : at.states.facts());
}

/// Where just one of the blocks runs, once, they may end with a new lead that they agree on.
bool Comparison::compareBlocks(Cursor& at, const Step& before, const Step& after) {
  const bool runsOnce = before.kind == Kind::If || before.kind == Kind::Scope;
  std::vector<States> entries = flow.entering(before, at.states);
  Cursor end{at.after.after(1), at.states.unreachable(), at.lead};
  bool isDone = true;
  for (std::size_t block = 0; block < before.blocks.size(); ++block) {
    Cursor inner{at.after.inside(block), std::move(entries[block]), at.lead};
    const bool isFree = runsOnce && block == 0;
    isDone &= compareCode(inner, {before.blocks[block], after.blocks[block]},
                          isFree ? std::nullopt : std::optional(end.lead));
    if (isFree)
      end.lead = inner.lead;
    end.states.add(std::move(inner.states));
  }
  if (runsOnce) {
    at = std::move(end);
    flow.pass(before.expansion.take_back(), at.states);
  } else {
    pass(at, {&before, &after});
  }
  return isDone;
}

bool Comparison::compareLoops(Cursor& at, const Step& before, const Step& after) {
  const std::optional<Shortcut> shortcut =
      at.lead == 0 ? findShortcut(before, after) : std::nullopt;
  if (!shortcut && after.kind == Kind::If) {
    // The loop is its first trip, and then itself again if that can be.
    States again = at.states.given(before.condition(), true);
    flow.pass(before.blocks[0], again);
    const bool goesOn = again.given(before.condition(), true).isReachable();
    const Code trips = concat({before.blocks[0], goesOn ? CodeRef(&before) : CodeRef()});
    return (!goesOn || hasNewPlace({trips, after.blocks[0]})) &&
           compareBlocks(at, *steps.branch(before.condition(), trips), after);
  }
  if (!shortcut)
    return compareBlocks(at, before, after);

  bool isDone = !at.states.isReachable() ||
                rewrites.proveShortcut(before, *shortcut, at.states.facts().nothing());
  if (isDone)
    ++proved;
  else
    doubts.push_back({before.span()});
  if (shortcut->precedesTrip) {
    const Point test = at.after.inside(0).after(shortcut->steps.size());
    Cursor trip{test.inside(0), flow.entering(before, at.states).front()};
    const std::vector<Cells> suspects = rewrites.suspects;
    isDone &= compareCode(trip, {before.blocks[0], trip.after.rest}, 0);
    rewrites.suspects = suspects;
  }
  pass(at, {&before, &after});
  return isDone;
}

} // namespace bfaot::prove
