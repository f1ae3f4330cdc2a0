#include "compiler/frontend/initial_tape.h"

#include "ir/build.h"

namespace bfaot::frontend {
namespace {

/// It bounds the memory that this takes.
constexpr std::uint64_t mostCells = std::uint64_t{1} << 25;

} // namespace

InitialTape findInitialTape(Lexer lexer, const ir::Machine& machine, std::uint64_t leastRuns) {
  const ir::Width width = machine.width;
  const auto end =
      static_cast<ir::Offset>(std::min(machine.tapeSize.value_or(mostCells), mostCells));
  constexpr std::string_view clear = "[-]";
  std::vector<ir::Value> cells;
  ir::Offset pointer = 0;
  ir::Span span;
  std::uint64_t commands = 0;
  std::uint64_t runs = 0;
  RunFinder runFinder;
  std::size_t seenOfClear = 0;
  const auto current = [&]() -> ir::Value& {
    cells.resize(std::max<std::size_t>(cells.size(), pointer + 1));
    return cells[pointer];
  };
  llvm::cantFail(lexer([&](const Command& command) {
    const auto amount = static_cast<std::int64_t>(command.count);
    if (seenOfClear > 0 || command.symbol == '[') {
      if (command.symbol != clear[seenOfClear] || command.count != 1)
        return false;
      if (++seenOfClear < clear.size())
        return true;
      current() = 0;
    } else if (command.symbol == '+' || command.symbol == '-') {
      const ir::Value room = command.symbol == '+' ? width.max() - current() : current();
      if (machine.overflowIsError && command.count > room)
        return false;
      current() = width.wrap(current() + (command.symbol == '+' ? amount : -amount));
    } else {
      const ir::Offset target = pointer + (command.symbol == '>' ? amount : -amount);
      if (!formsRuns(command.symbol) || target < 0 || target >= end)
        return false;
      pointer = target;
    }
    commands += std::max<std::size_t>(std::exchange(seenOfClear, 0), 1);
    runs += runFinder.startsRun(command) ? 1 : 0;
    span = ir::join(span, command.span);
    return true;
  }));
  if (runs <= leastRuns)
    return {};
  InitialTape initial = {{}, commands};
  ir::appendData(initial.code, 0, cells, span);
  ir::appendMove(initial.code, pointer, span);
  return initial;
}

} // namespace bfaot::frontend
