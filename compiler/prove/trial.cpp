#include "compiler/prove/trial.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

using Status = ir::Stepper::Status;

/// Brent's method: each state is compared with one that is saved ever more rarely.
class CycleFinder {
public:
  bool repeats(const ir::Stepper& run) {
    const ir::Stmt* next = run.upcoming();
    if (next != nullptr && next->is<ir::Read>())
      saved.reset();
    else if (saved && isAsSaved(run))
      return true;
    else if (run.steps() >= nextSave && showsAllItsState(run))
      nextSave = 2 * saved.emplace(run).steps() + 1;
    return false;
  }

private:
  static bool showsAllItsState(const ir::Stepper& run) {
    return llvm::all_of(run.frames().drop_front(), [](const ir::Stepper::Frame& frame) {
      return frame.owner->is<ir::Loop>() || frame.owner->is<ir::If>() ||
             frame.owner->is<ir::Dispatch>();
    });
  }

  bool isAsSaved(const ir::Stepper& run) const {
    return run.frames().back().block == saved->frames().back().block &&
           run.frames().back().next == saved->frames().back().next &&
           run.pointer() == saved->pointer() && run.output().size() == saved->output().size() &&
           run.firstCell() == saved->firstCell() && run.cells() == saved->cells();
  }

  std::optional<ir::Stepper> saved;
  std::uint64_t nextSave = 0;
};

/// Nothing if the run was cut short.
std::string endingOf(const Trial& trial) {
  if (trial.status == Status::Running || trial.status == Status::TooFar)
    return trial.isEndless ? "never ends" : "";
  if (trial.status == Status::Finished)
    return "ends";
  return fmt::format("faults at {}:{}", trial.fault.line, trial.fault.column);
}

} // namespace

std::string contrast(std::string_view before, std::string_view after) {
  return fmt::format("before the pass {}, but afterwards {}", before, after);
}

Cells cellsOf(const ir::Stepper& run, Offset origin) {
  Cells cells;
  for (const auto& [index, value] : llvm::enumerate(run.cells()))
    if (value != 0)
      cells[run.firstCell() + static_cast<Offset>(index) - origin] = value;
  return cells;
}

Trial runTrial(const ir::Program& program, std::string_view input, Offset origin,
               std::uint64_t steps) {
  ir::Stepper run(program, input);
  CycleFinder cycles;
  Status status = Status::Running;
  bool isEndless = false;
  while (status == Status::Running && run.steps() < steps && !isEndless) {
    status = run.step();
    isEndless = status == Status::Running && cycles.repeats(run);
  }
  return {status,
          isEndless,
          run.output(),
          run.upcoming() != nullptr && status != Status::Running ? run.fault() : ir::Position(),
          run.pointer() - origin,
          cellsOf(run, origin),
          run.steps()};
}

std::string differenceBetween(const Trial& before, const Trial& after, bool comparesTapes) {
  const std::size_t agreed =
      std::ranges::mismatch(before.output, after.output).in1 - before.output.begin();
  const auto next = [&](const Trial& trial) {
    return agreed < trial.output.size()
               ? fmt::format("writes {} as byte {}",
                             static_cast<std::uint8_t>(trial.output[agreed]), agreed)
               : endingOf(trial);
  };
  if (next(before).empty() || next(after).empty())
    return "";
  if (next(before) != next(after))
    return contrast("the program " + next(before), "it " + next(after));
  if (!comparesTapes || before.status != Status::Finished)
    return "";
  for (const Trial* trial : {&before, &after}) {
    for (const auto& [offset, unused] : trial->cells) {
      const auto valueIn = [at = offset](const Cells& cells) {
        return cells.contains(at) ? cells.at(at) : 0;
      };
      if (valueIn(before.cells) != valueIn(after.cells))
        return contrast(fmt::format("[{}] ends as {}", offset, valueIn(before.cells)),
                        fmt::format("as {}", valueIn(after.cells)));
    }
  }
  return "";
}

} // namespace bfaot::prove
