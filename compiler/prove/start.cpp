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

struct Snapshot {
  bool operator==(const Snapshot&) const = default;

  Offset pointer = 0;
  /// Spares nearly all comparisons of tapes.
  Value checksum = 0;
  std::vector<Value> output;
  /// Only those that are not zero.
  llvm::DenseMap<Offset, Value> cells;
};

class Execution {
public:
  Execution(const ir::Machine& machine, std::uint64_t steps) : machine(machine), steps(steps) {}

  enum class Exit : std::uint8_t { Finished, Jumped, Arrived, Stuck };

  Exit run(CodeRef code) {
    rests.push_back(code);
    Exit exit = Exit::Finished;
    while (exit == Exit::Finished && !rests.back().empty()) {
      const Step& step = *rests.back().front();
      if (hasArrived()) {
        exit = Exit::Arrived;
      } else if ((step.kind != Kind::Rebind && steps-- == 0) || isLost) {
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

  Snapshot state;
  const Snapshot* goal = nullptr;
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
    case Kind::Rebind:
      names[step.details.front()].pop_back();
      [[fallthrough]];
    case Kind::Bind:
      for (const auto& [name, value] : llvm::zip(step.details, values))
        names[name].push_back(value);
      return Exit::Finished;
    case Kind::Pin:
      names[step.details.front()].push_back(state.pointer + step.cells.front());
      return Exit::Finished;
    case Kind::Unbind:
      for (const Name name : step.details)
        names[name].pop_back();
      return Exit::Finished;
    case Kind::Goto:
      state.pointer = static_cast<Offset>(names[step.details.front()].back()) - step.cells.front();
      return Exit::Finished;
    default: {
      // `rests` does not show how far these have come.
      const llvm::SaveAndRestore unfinished(inUnfinishedStep, true);
      return step.isExpandable()           ? run(step.expansion)
             : step.kind == Kind::Dispatch ? runArms(step.blocks)
                                           : Exit::Stuck;
    }
    }
  }

  Exit runArms(llvm::ArrayRef<Code> arms) {
    Exit exit = Exit::Finished;
    for (Value next = 0; next < arms.size() && exit <= Exit::Jumped;) {
      exit = run(arms[next]);
      next = exit == Exit::Jumped ? arm : next + 1;
    }
    return exit == Exit::Jumped ? Exit::Finished : exit;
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
        return names.at(atom.index).back();
      // The two sides of the tape are only ever asked about together.
      return isOnTape(atom.index) ? 1 : 0;
    });
  }

  const ir::Machine& machine;
  std::uint64_t steps;
  /// What is left of each block under way. A loop stays in its block until its test fails.
  std::vector<CodeRef> rests;
  bool inUnfinishedStep = false;
  /// It has asked whether a cell is on the tape that may or may not be.
  mutable bool isLost = false;
  /// What each stands for, with the innermost last.
  std::map<Name, std::vector<Value>> names;
  Value arm = 0;
};

} // namespace

bool reachesSameState(CodeRef before, CodeRef after, std::size_t oldShapes,
                      const ir::Machine& machine, std::uint64_t steps) {
  const CodeRef results = after.take_while([](const Step* step) {
    return (step->kind == Kind::Assign || step->kind == Kind::Move || step->kind == Kind::Write) &&
           atomsOf(step->values).empty();
  });
  const auto isOld = [&](const Step* step) { return step->shape < oldShapes; };
  if (!llvm::all_of(after.drop_front(results.size()), isOld) ||
      (results.size() < after.size() && sameShape(results, before.take_front(results.size()))))
    return false;
  Execution shortened(machine, results.size());
  if (shortened.run(results) != Execution::Exit::Finished)
    return false;

  Execution original(machine, steps + results.size());
  original.goal = &shortened.state;
  original.restAtGoal = after.drop_front(results.size());
  const Execution::Exit exit = original.run(before);
  // Nobody sees the tape that a program ends with.
  return exit == Execution::Exit::Arrived ||
         (exit == Execution::Exit::Finished && original.restAtGoal.empty() &&
          original.state.output == shortened.state.output);
}

} // namespace bfaot::prove
