// The reference interpreter: cuts the source into instructions, and runs them one by one.
#include "tests/support/reference.h"

#include "tests/support/reference_io.h"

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
  /// The same, one for each command.
  std::vector<Change> singly;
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
    if (!std::string_view("+-<>.,[]").contains(command))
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
      last.singly.push_back({last.move, command == '+' ? 1 : maxValue, place});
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
      : source(source), input(decodeInput(std::string(input), dialect)), dialect(dialect),
        code(cutUp(source, dialect.maxValue())) {}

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
        return fault;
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
    for (const Change& change :
         dialect.overflowIsError ? instruction.singly : instruction.changes) {
      if (dialect.overflowIsError) {
        if (!changeWithinRange(change, instruction))
          return false;
        continue;
      }
      std::uint64_t* cell = touch(now.pointer + change.offset, change.place);
      if (cell == nullptr)
        return false;
      *cell = (*cell + change.amount) & dialect.maxValue();
    }
    now.pointer = onRing(now.pointer + instruction.move);
    if (instruction.command == '\0')
      return true;
    std::uint64_t* cell = touch(now.pointer, instruction.place);
    if (cell == nullptr)
      return false;
    if (instruction.command == '.') {
      result.output += encodeOutput(*cell, dialect.io);
      ++now.bytesWritten;
    } else if (instruction.command == ',') {
      return read(*cell);
    } else if ((instruction.command == '[') == (*cell == 0)) {
      now.next = instruction.partner + 1;
    }
    const bool isBracket = instruction.command == '[' || instruction.command == ']';
    result.trips += isBracket && *cell != 0 ? 1 : 0;
    return true;
  }

  bool changeWithinRange(const Change& change, const Instruction& instruction) {
    const bool cancels =
        std::ranges::count(instruction.changes, change.offset, &Change::offset) == 0;
    const std::int64_t index = now.pointer + change.offset;
    std::uint64_t* cell = cancels ? cellAt(index) : touch(index, change.place);
    if (cell == nullptr)
      return false;
    if (*cell == (source[change.place] == '+' ? dialect.maxValue() : 0)) {
      fault = Fate::Overflow;
      blame(change.place);
      return false;
    }
    *cell = (*cell + change.amount) & dialect.maxValue();
    return true;
  }

  bool read(std::uint64_t& cell) {
    if (now.bytesRead < input.values.size()) {
      cell = input.values[now.bytesRead++] & dialect.maxValue();
    } else if (input.endsBadly) {
      fault = Fate::BadInput;
      return false;
    } else if (dialect.eof != Eof::Unchanged) {
      cell = dialect.eof == Eof::Zero ? 0 : dialect.maxValue();
    }
    return true;
  }

  void blame(std::size_t place) {
    const std::string_view before = source.substr(0, place);
    result.line = 1 + std::ranges::count(before, '\n');
    result.column = place - (before.rfind('\n') + 1) + 1;
  }

  std::int64_t onRing(std::int64_t index) const {
    const auto size = static_cast<std::int64_t>(dialect.tapeSize.value_or(0));
    return dialect.ring ? ((index % size) + size) % size : index;
  }

  /// Null, with the fault recorded, if the cell is off the tape.
  std::uint64_t* touch(std::int64_t index, std::size_t place) {
    if (!dialect.tapeSize || static_cast<std::uint64_t>(onRing(index)) < *dialect.tapeSize)
      return cellAt(index);
    blame(place);
    return nullptr;
  }

  std::uint64_t* cellAt(std::int64_t index) {
    index = onRing(index);
    for (; index < now.firstCell; --now.firstCell)
      now.cells.push_front(0);
    const auto at = static_cast<std::size_t>(index - now.firstCell);
    if (at >= now.cells.size())
      now.cells.resize(at + 1);
    return &now.cells[at];
  }

  std::string_view source;
  Input input;
  Dialect dialect;
  Fate fault = Fate::OffTape;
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
  for (const auto& [given, flag] : {std::pair(ring, "--tape-wrap"),
                                    {overflowIsError, "--overflow=error"},
                                    {io == Io::Utf8, "--io=utf8"},
                                    {io == Io::Decimal, "--io=decimal"},
                                    {lineFeeds, "--newlines=lf"},
                                    {bangInput, "--bang-input"},
                                    {unbuffered, "--unbuffered"}})
    if (given)
      flags.emplace_back(flag);
  if (maxSteps)
    flags.push_back("--max-steps=" + std::to_string(*maxSteps));
  return flags;
}

ReferenceRun runReference(std::string_view source, std::string_view input, const Dialect& dialect,
                          std::uint64_t steps) {
  int depth = 0;
  for (std::size_t place = 0; dialect.bangInput && place < source.size(); ++place) {
    depth += (source[place] == '[' ? 1 : 0) - (source[place] == ']' ? 1 : 0);
    if (source[place] == '!' && depth == 0)
      return Interpreter(source.substr(0, place),
                         std::string(source.substr(place + 1)).append(input), dialect)
          .run(steps);
  }
  return Interpreter(source, input, dialect).run(steps);
}

} // namespace bfaot::test
