#include "passes/analysis/footprint.h"

#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/analysis/flow.h"
#include "passes/budgets.h"

namespace bfaot::passes {

using namespace ir;

namespace {

class Recorder : public Flow::Observer {
public:
  Recorder(llvm::ArrayRef<Stmt> code, Width width, llvm::ArrayRef<RoutineSummary> routines)
      : code(code), effects(width, routines) {}

  void see(Stmt& stmt, const States& states) override {
    // Within a place, the pointer may be meant to wander.
    const bool mustStay = std::less_equal()(code.begin(), &stmt) && std::less()(&stmt, code.end());
    for (const AbstractTape& tape : states) {
      const Offsets pointer = tape.pointer();
      forEachExpr(stmt, [&](const Expr& expr) {
        forEachCell(expr, [&](Offset offset) { read.push_back(pointer + offset); });
      });
      if (const auto* loop = stmt.as<Loop>()) {
        read.push_back(pointer + loop->offset);
        // One that steps onto a known flag is an if/else, and its cell is data.
        if (const Offsets shift = effects.of(loop->body).shift;
            mustStay && shift.only() != 0 && !tape.facts().at(shift + loop->offset).constant())
          offerGuess(tape, loop->offset, 0);
      } else if (const auto* scan = stmt.as<Scan>()) {
        const std::optional<Value> steps = stepsOfShortScan(*scan, tape);
        for (Offset step = 0; steps && step <= static_cast<Offset>(*steps); ++step)
          (scan->mark != 0 ? stored : read)
              .push_back(pointer + (scan->offset + (step * scan->stride)));
        if (!steps)
          note(effects.of(stmt), pointer);
        if (mustStay && !steps && scan->mark != 0)
          offerGuess(tape, scan->offset, scan->target);
      } else if (const auto* survey = stmt.as<Survey>()) {
        for (const Offset offset : survey->cells)
          read.push_back(pointer + offset +
                         Offsets(survey->stride).repeated(survey->limit.upperBound()));
      } else if (stmt.is<If>()) {
        offerGuesses(stmt, tape);
      } else if (const auto* dispatch = stmt.as<Dispatch>()) {
        for (const Stmt& first : llvm::ArrayRef(dispatch->arms.front()).take_front())
          offerGuesses(first, tape);
      } else if (!stmt.is<Let>() && !stmt.is<Place>() && !stmt.is<Repeat>()) {
        note(effects.of(stmt), pointer);
      }
    }
    isSettled = isSettled || !offered.empty();
  }

  void seeEndOfTrip(const Stmt& loop, const States& states) override {
    for (const AbstractTape& tape : states)
      read.push_back(tape.pointer() + loop.as<Loop>()->offset);
  }

  std::vector<Offsets> read;
  std::vector<Offsets> stored;
  /// What would settle the first guard or moving loop that the facts do not.
  std::map<Offset, Value> offered;

private:
  void note(const Effects& own, const Offsets& pointer) {
    for (const Offset offset : own.reads)
      read.push_back(pointer + offset);
    for (const auto& [offset, change] : own.changes)
      stored.push_back(pointer + offset);
    llvm::append_range(read, (own.lanesRead + pointer).parts().vec());
    llvm::append_range(stored, (own.lanesCleared + pointer).parts().vec());
    llvm::append_range(stored, (own.lanesFilled + pointer).parts().vec());
  }

  void offerGuesses(const Stmt& stmt, const AbstractTape& tape) {
    if (!stmt.is<If>() || !stmt.as<If>()->guarded)
      return;
    Facts expected;
    expected.learn(stmt.as<If>()->condition, true);
    expected.forEachListed([&](Offset offset, const Fact& fact) {
      if (fact.constant())
        offerGuess(tape, offset, *fact.constant());
    });
  }

  void offerGuess(const AbstractTape& tape, Offset offset, Value value) {
    const std::optional<Offset> position = (tape.pointer() + offset).only();
    if (!isSettled && position && tape.facts().at(offset).isUnknown() &&
        !llvm::is_contained(stored, Offsets(*position)))
      offered.emplace(*position, value);
  }

  llvm::ArrayRef<Stmt> code;
  EffectsCache effects;
  bool isSettled = false;
};

} // namespace

std::optional<Footprint> footprintOf(Block code, const std::map<Offset, Value>& known,
                                     const Program& program,
                                     llvm::ArrayRef<RoutineSummary> routines) {
  std::map<Offset, Value> guesses;
  // A search is in vain as long as a quick run finds more to guess.
  bool searches = false;
  while (!budgets::cellsGuessed.isPassedBy(guesses.size())) {
    AbstractTape start;
    for (const auto* cells : {&known, &std::as_const(guesses)})
      for (const auto& [offset, value] : *cells)
        start.assume(offset, Fact::exactly(value));
    Recorder recorder(code, program.machine.width, routines);
    States ends = Flow(program, routines, searches ? fuelFor(code) : 0).run(code, start, recorder);
    collapse(ends);
    const auto isFinite = [](const Offsets& cells) {
      return cells.low() != -Offsets::infinity && cells.high() != Offsets::infinity;
    };
    if (!ends.empty() && ends.front().pointer().only() &&
        ((searches && recorder.offered.empty()) ||
         (llvm::all_of(recorder.read, isFinite) && llvm::all_of(recorder.stored, isFinite))))
      return Footprint{std::move(guesses), Lanes(std::move(recorder.read)),
                       Lanes(std::move(recorder.stored)), *ends.front().pointer().only(),
                       ends.front().facts()};
    const std::size_t before = guesses.size();
    guesses.merge(recorder.offered);
    if (guesses.size() == before && searches)
      break;
    searches = guesses.size() == before;
  }
  return std::nullopt;
}

} // namespace bfaot::passes
