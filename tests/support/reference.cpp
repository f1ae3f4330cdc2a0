// The reference interpreter: cuts the source into instructions, and runs them one by one.
#include "tests/support/reference.h"

#include <algorithm>
#include <array>
#include <deque>
#include <unordered_map>

namespace bfaot::test {
namespace {

struct Change {
  std::int64_t offset;
  std::uint64_t amount;
  /// Where in the source the cell is first changed.
  std::size_t place;
};

/// A stretch of `+ - < >`, then one of `. , [ ]` or the end of the source.
struct Instruction {
  std::vector<Change> changes;
  std::int64_t move = 0;
  char command = '\0';
  std::size_t place = 0;
  std::size_t partner = 0;
  std::uint64_t length = 0;
};

std::vector<Instruction> cutUp(std::string_view source, std::uint64_t maxValue) {
  std::vector<Instruction> code(1);
  std::vector<std::size_t> open;
  std::unordered_map<std::int64_t, std::size_t> changeAt;
  for (std::size_t place = 0; place < source.size(); ++place) {
    const char command = source[place];
    if (std::string_view("+-<>.,[]").find(command) == std::string_view::npos)
      continue;
    Instruction& last = code.back();
    ++last.length;
    if (command == '<' || command == '>') {
      last.move += command == '>' ? 1 : -1;
    } else if (command == '+' || command == '-') {
      const auto [entry, isNew] = changeAt.try_emplace(last.move, last.changes.size());
      if (isNew)
        last.changes.push_back({last.move, 0, place});
      last.changes[entry->second].amount += command == '+' ? 1 : maxValue;
    } else {
      last.command = command;
      last.place = place;
      if (command == '[')
        open.push_back(code.size() - 1);
      if (command == ']') {
        last.partner = open.back();
        code[open.back()].partner = code.size() - 1;
        open.pop_back();
      }
      code.emplace_back();
      changeAt = {};
    }
  }
  for (Instruction& each : code)
    std::erase_if(each.changes, [&](const Change& c) { return (c.amount & maxValue) == 0; });
  return code;
}

/// All that decides what the machine does next, and how much it has written.
struct State {
  std::size_t next = 0;
  std::int64_t pointer = 0;
  std::size_t bytesRead = 0;
  std::size_t bytesWritten = 0;
  std::int64_t firstCell = 0;
  std::deque<std::uint64_t> cells = {0};

  bool operator==(const State&) const = default;
};

class Interpreter {
public:
  Interpreter(std::string_view source, std::string_view input, const Dialect& dialect)
      : source(source), input(input), dialect(dialect), code(cutUp(source, dialect.maxValue())) {}

  ReferenceRun run(std::uint64_t steps) {
    result.fate = runToEnd(steps);
    result.pointer = now.pointer;
    result.firstCell = now.firstCell;
    result.cells.assign(now.cells.begin(), now.cells.end());
    return std::move(result);
  }

private:
  Fate runToEnd(std::uint64_t steps) {
    // Brent's cycle search: compare with a state that is saved at ever longer intervals.
    State saved;
    std::uint64_t nextSave = 64;
    while (now.next < code.size()) {
      if (result.steps > steps)
        return Fate::OutOfSteps;
      if (!execute(code[now.next++]))
        return Fate::OffTape;
      if (now == saved)
        return Fate::Endless;
      if (result.steps > nextSave) {
        saved = now;
        nextSave *= 2;
      }
    }
    return Fate::Finished;
  }

  bool execute(const Instruction& instruction) {
    result.steps += instruction.length;
    for (const Change& change : instruction.changes) {
      std::uint64_t* cell = touch(now.pointer + change.offset, change.place);
      if (cell == nullptr)
        return false;
      *cell = (*cell + change.amount) & dialect.maxValue();
    }
    now.pointer += instruction.move;
    if (instruction.command == '\0')
      return true;
    std::uint64_t* cell = touch(now.pointer, instruction.place);
    if (cell == nullptr)
      return false;
    if (instruction.command == '.') {
      result.output += static_cast<char>(*cell);
      ++now.bytesWritten;
    } else if (instruction.command == ',') {
      read(*cell);
    } else if ((instruction.command == '[') == (*cell == 0)) {
      now.next = instruction.partner + 1;
    }
    return true;
  }

  void read(std::uint64_t& cell) {
    if (now.bytesRead < input.size())
      cell = static_cast<unsigned char>(input[now.bytesRead++]);
    else if (dialect.eof != Eof::Unchanged)
      cell = dialect.eof == Eof::Zero ? 0 : dialect.maxValue();
  }

  /// Null, with the fault recorded, if the cell is off the tape.
  std::uint64_t* touch(std::int64_t index, std::size_t place) {
    if (dialect.tapeSize && static_cast<std::uint64_t>(index) >= *dialect.tapeSize) {
      const std::string_view before = source.substr(0, place);
      result.line = 1 + std::ranges::count(before, '\n');
      result.column = place - (before.rfind('\n') + 1) + 1;
      return nullptr;
    }
    for (; index < now.firstCell; --now.firstCell)
      now.cells.push_front(0);
    const auto at = static_cast<std::size_t>(index - now.firstCell);
    if (at >= now.cells.size())
      now.cells.resize(at + 1);
    return &now.cells[at];
  }

  std::string_view source;
  std::string_view input;
  Dialect dialect;
  std::vector<Instruction> code;
  State now;
  ReferenceRun result;
};

} // namespace

std::vector<std::string> Dialect::flags() const {
  constexpr std::array rules = {"--eof=unchanged", "--eof=zero", "--eof=minus-one"};
  std::vector<std::string> flags = {"--cell-bits=" + std::to_string(bits),
                                    rules.at(static_cast<std::size_t>(eof))};
  if (tapeSize)
    flags.push_back("--tape-size=" + std::to_string(*tapeSize));
  return flags;
}

ReferenceRun runReference(std::string_view source, std::string_view input, const Dialect& dialect,
                          std::uint64_t steps) {
  return Interpreter(source, input, dialect).run(steps);
}

} // namespace bfaot::test
