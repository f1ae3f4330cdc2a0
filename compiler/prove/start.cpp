#include "compiler/prove/start.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::prove {
namespace {

/// A tape without a size has at least this many cells on either side.
constexpr Offset surelyOnTape = Offset{1} << 22;
/// Keeps positions far from wrapping.
constexpr Offset farthestPointer = Offset{1} << 40;

struct State {
  bool operator==(const State&) const = default;

  Offset pointer = 0;
  /// Spares nearly all comparisons of tapes.
  Value checksum = 0;
  std::vector<Value> output;
  /// Only those that are not zero.
  llvm::DenseMap<Offset, Value> cells;
};

class Execution {
public:
  Execution(const WholeProgram& program, const ir::Machine& machine, std::uint64_t steps)
      : routines(program.routines), machine(machine), steps(steps) {}

  enum class Exit : std::uint8_t { Finished, Jumped, Arrived, Stuck };

  Exit run(CodeRef code) {
    rests.push_back(code);
    Exit exit = Exit::Finished;
    while (exit == Exit::Finished && !rests.back().empty()) {
      const Step& step = *rests.back().front();
      if (hasArrived()) {
        exit = Exit::Arrived;
      } else if (steps-- == 0 || isLost) {
        exit = Exit::Stuck;
      } else if (step.kind == Kind::While && valueOf(step.condition()) != 0) {
        exit = run(step.blocks[0]);
      } else {
        rests.back() = rests.back().drop_front();
        exit = run(step);
      }
    }
    rests.pop_back();
    return isLost ? Exit::Stuck : exit;
  }

  State state;
  const State* goal = nullptr;
  CodeRef restAtGoal;

private:
  bool hasArrived() const {
    if (goal == nullptr || inUnfinishedStep || isLost || state.checksum != goal->checksum ||
        state.pointer != goal->pointer || state.output.size() != goal->output.size())
      return false;
    CodeRef expected = restAtGoal;
    for (const CodeRef rest : llvm::reverse(rests)) {
      if (!sameShape(rest, expected.take_front(rest.size())))
        return false;
      expected = expected.drop_front(rest.size());
    }
    return expected.empty() && state == *goal;
  }

  Exit run(const Step& step) {
    llvm::SmallVector<Value, 16> values;
    if (step.kind != Kind::While)
      for (const Term value : step.values)
        values.push_back(valueOf(value));
    switch (step.kind) {
    case Kind::Assign:
      for (const auto& [offset, value] : llvm::zip(step.cells, values))
        store(state.pointer + offset, value);
      return Exit::Finished;
    case Kind::Move:
      state.pointer += step.details.front();
      return std::abs(state.pointer) < farthestPointer ? Exit::Finished : Exit::Stuck;
    case Kind::Write:
      llvm::append_range(state.output, values);
      return Exit::Finished;
    case Kind::Check:
      return values[0] != 0 ? Exit::Finished : Exit::Stuck;
    case Kind::Jump:
      arm = values[0];
      return Exit::Jumped;
    case Kind::If:
      return run(step.blocks[values[0] != 0 ? 0 : 1]);
    case Kind::While:
      return Exit::Finished;
    default: {
      const llvm::SaveAndRestore unfinished(inUnfinishedStep, true);
      return runWhole(step, values);
    }
    }
  }

  /// For steps whose progress `rests` does not show.
  Exit runWhole(const Step& step, llvm::ArrayRef<Value> values) {
    const ir::Stmt& stmt = *step.source;
    Exit exit = Exit::Finished;
    if (step.kind == Kind::Dispatch) {
      for (Value next = 0; next < step.blocks.size() && exit <= Exit::Jumped;) {
        exit = run(step.blocks[next]);
        next = exit == Exit::Jumped ? arm : next + 1;
      }
      return exit == Exit::Jumped ? Exit::Finished : exit;
    }
    if (step.kind == Kind::Repeat) {
      for (Value trip = 0; trip < values[0] && exit == Exit::Finished; ++trip)
        exit = steps-- == 0 ? Exit::Stuck : run(step.blocks[0]);
      return exit;
    }
    if (const auto* call = stmt.as<ir::Call>())
      return run(routines[call->routine]);
    if (const auto* go = stmt.as<ir::Goto>()) {
      state.pointer = places.at(go->place) - go->offset;
      return exit;
    }

    const llvm::SaveAndRestore outerLocals(locals);
    const llvm::SaveAndRestore outerPlaces(places);
    if (const auto* let = stmt.as<ir::Let>()) {
      for (const auto& [binding, value] : llvm::zip(let->bindings, values))
        locals[binding.name] = value;
    } else if (const auto* survey = stmt.as<ir::Survey>()) {
      Value count = 0;
      for (; count < values[0] && isBlank(*survey, static_cast<Offset>(count) * survey->stride);
           ++count)
        if (steps-- == 0)
          return Exit::Stuck;
      locals[survey->name] = count;
    } else if (const auto* place = stmt.as<ir::Place>()) {
      places[place->name] = state.pointer + place->offset;
    } else {
      return Exit::Stuck;
    }
    return run(step.blocks[0]);
  }

  bool isBlank(const ir::Survey& survey, Offset record) const {
    return (survey.onTape.empty() ||
            (isOnTape(record + survey.onTape.low) && isOnTape(record + survey.onTape.high))) &&
           llvm::none_of(survey.cells, [&](Offset offset) {
             return state.cells.contains(state.pointer + record + offset);
           });
  }

  bool isOnTape(Offset offset) const {
    const Offset position = state.pointer + offset;
    if (const std::optional<std::uint64_t> cells = machine.cellCount())
      return static_cast<std::uint64_t>(position - machine.firstCell()) < *cells;
    isLost = isLost || std::abs(position) > surelyOnTape;
    return true;
  }

  void store(Offset position, Value value) {
    Value& cell = state.cells[position];
    state.checksum += (value - cell) * static_cast<Value>((2 * position) + 1);
    cell = value;
    if (value == 0)
      state.cells.erase(position);
  }

  Value valueOf(Term term) const {
    return evaluate(term, [&](const Atom& atom) -> Value {
      if (atom.symbol == Symbol::Cell)
        return state.cells.lookup(state.pointer + atom.index);
      if (atom.symbol == Symbol::Local)
        return locals.at(atom.index);
      // The two sides of the tape are only ever asked about together.
      return isOnTape(atom.index) ? 1 : 0;
    });
  }

  llvm::ArrayRef<Code> routines;
  const ir::Machine& machine;
  std::uint64_t steps;
  /// What is left of each block under way. A loop stays in its block until its test fails.
  std::vector<CodeRef> rests;
  bool inUnfinishedStep = false;
  /// It has asked whether a cell is on the tape that may or may not be.
  mutable bool isLost = false;
  std::map<ir::Name, Value> locals;
  std::map<ir::Name, Offset> places;
  Value arm = 0;
};

} // namespace

bool reachesSameState(const WholeProgram& before, const WholeProgram& after,
                      const ir::Machine& machine, std::uint64_t steps) {
  const CodeRef results = CodeRef(after.body).take_while([](const Step* step) {
    return step->kind == Kind::Assign || step->kind == Kind::Move || step->kind == Kind::Write;
  });
  Execution shortened(after, machine, results.size());
  if (shortened.run(results) != Execution::Exit::Finished)
    return false;

  Execution original(before, machine, steps + results.size());
  original.goal = &shortened.state;
  original.restAtGoal = CodeRef(after.body).drop_front(results.size());
  const Execution::Exit exit = original.run(before.body);
  // Nobody sees the tape that a program ends with.
  return exit == Execution::Exit::Arrived ||
         (exit == Execution::Exit::Finished && original.restAtGoal.empty() &&
          original.state.output == shortened.state.output);
}

} // namespace bfaot::prove
