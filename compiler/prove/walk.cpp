// By induction on the count: a walk of no records changes nothing, and one of n records comes to
// the same as a trip and then one of n - 1. Any count that a survey might give is allowed for.
#include "compiler/prove/walk.h"

#include "compiler/prove/liveness.h"
#include "compiler/prove/run.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

constexpr std::size_t fuel = 5000;

/// `if guard { survey { let { departure; repeat { ... }; arrival } } }`, of which the survey and
/// the names are optional.
struct Walk {
  Term guard;
  const Step* survey;
  const Step* names;
  CodeRef departure;
  /// The repeat and the arrival.
  CodeRef rest;

  const Step& repeat() const { return *rest.front(); }
};

std::optional<Walk> asWalk(const Step& guarded) {
  CodeRef code = guarded.blocks[0];
  const auto unwrap = [&](auto isWanted) {
    const Step* scope =
        code.size() == 1 && std::invoke(isWanted, *code[0]->source) ? code[0] : nullptr;
    if (scope != nullptr)
      code = scope->blocks[0];
    return scope;
  };
  const Step* survey = unwrap(&ir::Stmt::is<ir::Survey>);
  const Step* names = unwrap(&ir::Stmt::is<ir::Let>);
  const CodeRef rest = code.drop_until([](const Step* step) { return step->kind == Kind::Repeat; });
  const CodeRef departure = code.drop_back(rest.size());
  if (rest.empty() || !isStraight(departure) || !isStraight(rest[0]->blocks[0]) ||
      !isStraight(rest.drop_front()))
    return std::nullopt;
  return Walk{guarded.condition(), survey, names, departure, rest};
}

class WalkProof {
public:
  WalkProof(const Step& loop, const Walk& walk)
      : loop(loop), walk(walk), algebra(walk.guard.algebra()),
        survey(walk.survey != nullptr ? walk.survey->source->as<ir::Survey>() : nullptr) {}

  /// With `mustMove`, also that it stands for at least one trip wherever the loop would make one.
  Proof prove(Path path, bool mustMove) {
    const Run start(nullptr, algebra, futures);
    // No program can name this one.
    const Term surveyed = algebra.unknown(Symbol::Local, -1);
    const Run departed = finish(withNames(start, surveyed), walk.departure, path);
    const Run stayed = finish(departed, walk.rest.drop_front(), path);
    const Term count = departed.valueOf(walk.repeat().condition());
    if (ranOut || (survey != nullptr && count != surveyed))
      return failure();
    path.assume(mayStart(start, surveyed), true);

    Path none = path;
    none.assume(count, false);
    if (mustMove)
      none.assume(loop.condition(), true);
    if (Proof base = mustMove || stayed.pointer != 0 ? none.proveImpossible()
                                                     : none.proveZero(differences(start, stayed));
        !base)
      return base;

    path.assume(count, true);
    assumeFirstRecordIsBlank(path);
    if (Proof entered = path.proveZero(isZero(loop.condition())); !entered)
      return entered;
    const Run walked = finish(departed, walk.repeat().blocks[0], path);
    return forEachEnd(
        path, start.then(loop.blocks[0]), futures, [&](const Path& way, const Run& trip) {
          if (trip.ending != Ending::Finished || !trip.trace.empty() || !sparesLaterRecords(trip))
            return way.proveImpossible();
          const Run shorter = finish(withNames(trip, surveyed - 1), walk.departure, way);
          const Proof goesOn =
              way.proveZero({isZero(mayStart(trip, surveyed - 1)),
                             shorter.valueOf(walk.repeat().condition()) - (count - 1)});
          return goesOn ? proveSameRest(way, walked, shorter) : goesOn;
        });
  }

private:
  Term mayStart(const Run& at, Term surveyed) const {
    const Term guard = isNonZero(at.valueOf(walk.guard));
    return survey != nullptr ? guard * isZero(less(at.valueOf(walk.survey->condition()), surveyed))
                             : guard;
  }

  Run withNames(Run run, Term surveyed) const {
    if (survey != nullptr)
      run.locals.emplace(survey->name, surveyed);
    if (walk.names != nullptr)
      run.bind(*walk.names);
    return run;
  }

  /// For straight code, which fuel alone can stop.
  Run finish(const Run& from, CodeRef code, const Path& path) {
    Run run = from.then(code);
    run.advance(path);
    ranOut = ranOut || run.ending != Ending::Finished;
    return run;
  }

  void assumeFirstRecordIsBlank(Path& path) const {
    if (survey == nullptr)
      return;
    for (const Offset offset : survey->cells)
      path.assume(algebra.cell(offset), false);
    if (!survey->onTape.empty()) {
      path.assume(algebra.unknown(Symbol::NotLeft, survey->onTape.low), true);
      path.assume(algebra.unknown(Symbol::NotRight, survey->onTape.high), true);
    }
  }

  bool sparesLaterRecords(const Run& trip) const {
    if (survey == nullptr)
      return true;
    for (const Offset position : llvm::make_first_range(trip.stored))
      for (const Offset blank : survey->cells)
        if ((position - blank) % survey->stride == 0 && (position - blank) / survey->stride > 0)
          return false;
    return trip.pointer == survey->stride;
  }

  /// Both have as many records to go. They must store the same on the way, and may differ only in
  /// cells that they will overwrite unread.
  Proof proveSameRest(const Path& path, const Run& a, const Run& b) const {
    if (ranOut || a.pointer != b.pointer)
      return failure();
    std::vector<Term> mustBeZero;
    for (const Offset position : storedByEither(a, b))
      if (!isDead(position - a.pointer, {.rest = walk.rest, .inRoutine = true}))
        mustBeZero.push_back(a.at(position) - b.at(position));
    for (const Step* step : concat({walk.repeat().blocks[0], walk.rest.drop_front()}))
      for (const Term value : step->values)
        mustBeZero.push_back(onAnyCells(value, a) - onAnyCells(value, b));
    return path.proveZero(mustBeZero);
  }

  Term onAnyCells(Term value, const Run& run) const {
    return substitute(value, [&](const Atom& atom) -> std::optional<Term> {
      if (!atom.isUnknown())
        return std::nullopt;
      if (atom.symbol == Symbol::Local)
        return run.valueOf(algebra.of(atom));
      return algebra.unknown(Symbol::OtherCell, static_cast<Offset>(atom.id));
    });
  }

  const Step& loop;
  const Walk& walk;
  Algebra& algebra;
  const ir::Survey* survey;
  Futures futures{fuel};
  bool ranOut = false;
};

} // namespace

Proof proveWalk(const Step& loop, const Shortcut& shortcut, const Facts& facts, Solver& solver) {
  const std::optional<Walk> walk = asWalk(*shortcut.guarded);
  return walk ? WalkProof(loop, *walk).prove({facts, solver}, shortcut.replacesTrip) : failure();
}

} // namespace bfaot::prove
