// Spells a sketch out: first its choices are made, then its names become moves.
#include "tests/support/generator/sketch.h"

#include <llvm/ADT/StringExtras.h>

namespace bfaot::test {
namespace {

constexpr std::string_view cellNames = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Consumes `rest` to the end of the current group, and returns the group's parts.
std::vector<std::string> makeChoices(std::string_view& rest, Random& random) {
  std::vector<std::string> parts(1);
  while (!rest.empty()) {
    const char symbol = rest.front();
    rest.remove_prefix(1);
    if (symbol == '}' || symbol == ')')
      break;
    if (symbol == '|' || symbol == ';') {
      parts.emplace_back();
    } else if (symbol == '{') {
      parts.back() += random.pick(makeChoices(rest, random));
    } else if (symbol == '(') {
      std::vector<std::string> inner = makeChoices(rest, random);
      random.shuffle(inner);
      parts.back() += llvm::join(inner, "");
    } else {
      parts.back() += symbol;
    }
  }
  return parts;
}

std::string spellSymbol(char symbol, const Layout& layout, Random& random) {
  switch (symbol) {
  case '>':
    return moveBy(layout.stride);
  case '<':
    return moveBy(-layout.stride);
  case '#':
    return add(random.pick({1, 1, 1, 1, 2, 2, 3, 4, 7, 10, -1, -2}));
  case '1':
    return add(random.pick({-1, -1, -1, -3, -3, -5, -7, 1, 3, -127, -255}));
  case '2':
    return add(random.pick({-2, -2, -2, -4, -4, -6, -8, -10, 2, -128, -256}));
  case ' ':
    return "";
  default:
    return {symbol};
  }
}

} // namespace

Layout lineLayout(std::size_t cells, int stride) {
  Layout layout{.offsets = std::vector<int>(cells), .stride = stride};
  for (std::size_t index = 0; index < cells; ++index)
    layout.offsets[index] = static_cast<int>(index) * stride;
  return layout;
}

std::string cellName(int index) {
  return {cellNames.at(index)};
}

std::string moveBy(std::int64_t distance) {
  return std::string(std::abs(distance), distance < 0 ? '<' : '>');
}

std::string add(std::int64_t amount) {
  return std::string(std::abs(amount), amount < 0 ? '-' : '+');
}

std::string at(int offset, const std::string& code) {
  return code.empty() ? "" : moveBy(offset) + code + moveBy(-offset);
}

std::string exchanged(std::string code, char one, char other) {
  for (char& command : code)
    command = command == one ? other : command == other ? one : command;
  return code;
}

std::string spell(std::string_view sketch, const Layout& layout, Random& random,
                  const std::function<std::string()>& fill) {
  int here = layout.offsets.front();
  std::string code = moveBy(here);
  char previous = ' ';
  const std::string chosen = makeChoices(sketch, random).front();
  for (const char symbol : chosen) {
    if (llvm::isAlpha(symbol)) {
      const int next = layout.offsets.at(cellNames.find(symbol));
      code += previous == '@' ? "" : moveBy(next - here);
      here = next;
    } else if (symbol == '*') {
      if (const std::string inner = fill ? fill() : ""; !inner.empty())
        code += moveBy(-here) + inner + moveBy(here);
    } else if (symbol != '@') {
      code += spellSymbol(symbol, layout, random);
    }
    previous = symbol;
  }
  return code + moveBy(-here);
}

} // namespace bfaot::test
