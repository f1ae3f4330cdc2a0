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
               std::uint64_t limit, std::uint64_t& steps) {
  ir::Stepper run(program, input);
  CycleFinder cycles;
  Status status = Status::Running;
  bool isEndless = false;
  while (status == Status::Running && run.steps() < std::min(limit, steps) && !isEndless) {
    status = run.step();
    isEndless = status == Status::Running && cycles.repeats(run);
  }
  steps -= std::min(steps, run.steps());
  if (status == Status::Finished)
    return {"ends", run.output(), run.pointer() - origin, cellsOf(run, origin)};
  if (status == Status::Running || status == Status::TooFar)
    return {isEndless ? "never ends" : "", run.output()};
  return {fmt::format("faults at {}:{}", run.fault().line, run.fault().column), run.output()};
}

std::string differenceBetween(Trial before, Trial after, bool comparesTapes) {
  const std::size_t agreed =
      std::ranges::mismatch(before.output, after.output).in1 - before.output.begin();
  const auto next = [&](const Trial& trial) {
    return agreed < trial.output.size()
               ? fmt::format("writes {} as byte {}",
                             static_cast<std::uint8_t>(trial.output[agreed]), agreed)
               : trial.ending;
  };
  if (next(before).empty() || next(after).empty())
    return "";
  if (next(before) != next(after))
    return contrast("the program " + next(before), "it " + next(after));
  if (!comparesTapes)
    return "";
  for (const Cells& cells : {before.cells, after.cells})
    for (const auto& [offset, unused] : cells)
      if (before.cells[offset] != after.cells[offset])
        return contrast(fmt::format("[{}] ends as {}", offset, before.cells[offset]),
                        fmt::format("as {}", after.cells[offset]));
  if (before.pointer == after.pointer)
    return "";
  return contrast(fmt::format("the pointer moves by {}", *before.pointer),
                  fmt::format("by {}", *after.pointer));
}

} // namespace bfaot::prove
