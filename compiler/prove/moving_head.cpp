// The invariant of either way: after k trips, each cell of the head has gained k times what the
// first trip adds, and each record that the head has passed has changed sides. Both ways make as
// many trips as the index says, so the second puts back all that the first has moved.
#include "compiler/prove/moving_head.h"

#include "compiler/prove/run.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::prove {
namespace {

constexpr std::size_t fuel = 5000;
/// Positions that stand for the end of the way, and for any place on it. No run gets that far.
constexpr Offset farEnd = Offset{1} << 56;
constexpr Offset onTheWay = 2 * farEnd;

/// The cells of the head, by their offset from where the first loop has its pointer.
using Head = std::map<Offset, Term>;

class HeadProof {
public:
  HeadProof(Path path, Algebra& algebra, Offset stride)
      : path(std::move(path)), algebra(algebra), stride(stride), blank(nullptr, algebra, futures) {}

  Proof prove(const Step& out, CodeRef stay, const Step& back, CodeRef access) {
    guessHead(out);
    Run accessed = blank;
    if (!run(access, accessed, {}) || !index)
      return failure();

    Head head = headOf(blank, 0);
    if (Proof proof = proveWay(out, 0, stride, head); !proof)
      return proof;
    Run whole = withHead(head, farEnd, 0);
    isStaying = true;
    if (!run(stay, whole, {}))
      return failure();
    whole.pointer -= farEnd;
    head = headOf(whole, farEnd);
    if (Proof proof = proveWay(back, whole.pointer, -stride, head); !proof)
      return proof;

    for (const auto& [offset, value] : head) {
      whole.stored.erase(farEnd + offset);
      whole.stored.insert_or_assign(offset, value);
    }
    return whole.pointer == accessed.pointer ? path.proveZero(differences(whole, accessed))
                                             : failure();
  }

private:
  /// The first trip, as far as it goes without a choice. It serves only for guesses.
  Run firstTrip(const Step& loop, const Run& from) const {
    Path entered = path;
    entered.assume(from.valueOf(loop.condition()), true);
    Run trip = from.then(loop.blocks[0]);
    trip.advance(entered);
    return trip;
  }

  /// All that a trip stores belongs to the head, but for copies that go against the stride.
  void guessHead(const Step& out) {
    for (const auto& [position, value] : firstTrip(out, blank).stored) {
      const std::optional<Setting> copied = rootOf(value);
      if (!copied || (copied->atom->index - position) / stride <= 0)
        offsets.insert(position - stride);
    }
  }

  Head headOf(const Run& run, Offset origin) const {
    Head head;
    for (const Offset offset : offsets)
      head.emplace(offset, run.at(origin + offset));
    return head;
  }

  Run withHead(const Head& head, Offset origin, Offset pointer) const {
    Run run = blank;
    run.pointer = origin + pointer;
    for (const auto& [offset, value] : head)
      run.stored.emplace(origin + offset, value);
    return run;
  }

  /// Leaves in `head` what it holds at the end of the way.
  Proof proveWay(const Step& loop, Offset pointer, Offset step, Head& head) {
    const Head second = headOf(firstTrip(loop, withHead(head, onTheWay, pointer)), onTheWay + step);
    const auto after = [&](Term trips) {
      Head later;
      for (const auto& [offset, value] : head)
        later.emplace(offset, value + (trips * path.simplify(second.at(offset) - value)));
      return later;
    };
    // No program can name this one.
    const Term trips = algebra.unknown(Symbol::Local, -1);
    const Run now = withHead(after(trips), onTheWay, pointer);
    Run next = withHead(after(trips + algebra.constant(1)), onTheWay + step, pointer);
    for (const Offset vacated : offsets) {
      Offset record = vacated;
      while (offsets.contains(record))
        record += step;
      next.stored.try_emplace(onTheWay + vacated, now.at(onTheWay + record));
    }
    // A guess that speaks of these cells would hold only at one place.
    for (const auto& [offset, value] : second)
      for (const Atom* atom : atomsOf(value))
        if (atom->isUnknown() && atom->index > (farEnd + onTheWay) / 2)
          return failure();
    head = after(*index);

    Path underWay = path;
    underWay.assume(less(trips, *index), true);
    if (Proof proof = underWay.proveZero(isZero(now.valueOf(loop.condition()))); !proof)
      return proof;
    if (Proof proof = path.proveZero(withHead(head, onTheWay, pointer).valueOf(loop.condition()));
        !proof)
      return proof;
    return forEachEnd(underWay, now.then(loop.blocks[0]), futures,
                      [&](const Path& way, const Run& trip) {
                        return trip.ending == Ending::Finished && trip.trace.empty() &&
                                       trip.pointer == next.pointer
                                   ? way.proveZero(differences(trip, next))
                                   : way.proveImpossible();
                      });
  }

  /// At home, only the head. At the far end, only cells that it has not passed, whatever the index.
  bool mayUse(Offset position) const {
    if (position < farEnd / 2)
      return offsets.contains(position);
    const Offset offset = position - farEnd;
    return (isStaying && offsets.contains(offset)) || llvm::none_of(offsets, [&](Offset own) {
             return (own - offset) % stride == 0 && (own - offset) / stride >= 0;
           });
  }

  /// For straight code with names, in which one indexed jump leads to the far end.
  bool run(CodeRef code, Run& at, const std::map<ir::Name, Offset>& places) {
    return llvm::all_of(code, [&](const Step* step) {
      const std::optional<std::vector<Offset>> used = cellsUsedBy(*step);
      return used &&
             llvm::all_of(*used, [&](Offset offset) { return mayUse(at.pointer + offset); }) &&
             run(*step, at, places);
    });
  }

  bool run(const Step& step, Run& at, std::map<ir::Name, Offset> places) {
    if (isStraight(&step)) {
      at = at.then(&step);
      at.advance(path);
      return at.ending == Ending::Finished;
    }
    if (step.kind == Kind::Repeat && !index && step.blocks[0].size() == 1 &&
        step.blocks[0][0]->kind == Kind::Move && shiftOf(step.blocks[0]) == stride) {
      index = at.valueOf(step.condition());
      at.pointer += farEnd;
      return true;
    }
    if (const auto* go = step.as<ir::Goto>(); go != nullptr && places.contains(go->place)) {
      at.pointer = places.at(go->place) - go->offset;
      return true;
    }
    const std::map<Offset, Term> outerLocals = at.locals;
    if (const auto* place = step.as<ir::Place>())
      places[place->name] = at.pointer + place->offset;
    else if (step.as<ir::Let>() != nullptr)
      at.bind(step);
    else
      return false;
    const bool hasRun = run(step.blocks[0], at, places);
    at.locals = outerLocals;
    return hasRun;
  }

  Path path;
  Algebra& algebra;
  Offset stride;
  Futures futures{fuel};
  Run blank;
  std::set<Offset> offsets;
  std::optional<Term> index;
  bool isStaying = false;
};

} // namespace

Proof proveMovingHead(Piece piece, Solver& solver) {
  const auto [plain, form] = piece;
  if (plain.size() < 2 || form.size() != 1 || form[0]->kind != Kind::If ||
      !sameShape(form[0]->blocks[1], plain) || !cellsUsedBy(*form[0]))
    return failure();
  const Step& out = *plain.front();
  const Step& back = *plain.back();
  const CodeRef stay = plain.drop_front().drop_back();
  if (out.kind != Kind::While || back.kind != Kind::While || !isStraight(stay) ||
      shiftOf(out.blocks[0]).value_or(0) == 0)
    return failure();
  Path guarded(Facts(false), solver);
  guarded.assume(form[0]->condition(), true);
  return HeadProof(guarded, out.condition().algebra(), *shiftOf(out.blocks[0]))
      .prove(out, stay, back, form[0]->blocks[0]);
}

} // namespace bfaot::prove
