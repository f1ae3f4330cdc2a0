// Recognizes one lookalike, as a character or as an escape.
#include "compiler/frontend/lookalikes.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>

namespace bfaot::frontend {
namespace {

using llvm::StringRef;

struct Character {
  char32_t code;
  std::string_view name;
  std::string_view commands;
  bool isCommonInProse = true;
};

constexpr auto characters = std::to_array<Character>({
    // The first three are bytes of Windows-1252.
    {0x85, "typographic ellipsis", "..."},
    {0x96, "typographic en dash", "--"},
    {0x97, "typographic em dash", "---"},
    {0xAB, "guillemet", "<<"},
    {0xB1, "plus-minus sign", "+-"},
    {0xBB, "guillemet", ">>"},
    {0x2010, "typographic hyphen", "-"},
    {0x2011, "non-breaking hyphen", "-"},
    {0x2012, "typographic figure dash", "-"},
    {0x2013, "typographic en dash", "--"},
    {0x2014, "typographic em dash", "---"},
    {0x2015, "typographic horizontal bar", "---"},
    {0x2025, "two-dot leader", ".."},
    {0x2026, "typographic ellipsis", "..."},
    {0x2039, "guillemet", "<"},
    {0x203A, "guillemet", ">"},
    {0x2190, "arrow", "<-"},
    {0x2192, "arrow", "->"},
    {0x2194, "arrow", "<->"},
    {0x2212, "typographic minus sign", "-"},
    {0x226A, "much-less-than sign", "<<"},
    {0x226B, "much-greater-than sign", ">>"},
    {0x2795, "emoji", "+", false},
    {0x2796, "emoji", "-", false},
    {0x27E8, "angle bracket", "<"},
    {0x27E9, "angle bracket", ">"},
    {0x27F5, "arrow", "<--"},
    {0x27F6, "arrow", "-->"},
    {0x3001, "ideographic comma", ","},
    {0x3002, "ideographic full stop", "."},
    {0x3008, "angle bracket", "<"},
    {0x3009, "angle bracket", ">"},
    {0x300A, "double angle bracket", "<"},
    {0x300B, "double angle bracket", ">"},
    {0x300C, "corner bracket", "["},
    {0x300D, "corner bracket", "]"},
    {0x3010, "lenticular bracket", "["},
    {0x3011, "lenticular bracket", "]"},
    {0x30FC, "prolonged sound mark", "-"},
    // Word's arrows are in a symbol font.
    {0xF0DF, "arrow", "<--"},
    {0xF0E0, "arrow", "-->"},
    {0xFE50, "small comma", ","},
    {0xFE52, "small full stop", "."},
    {0xFE62, "small plus sign", "+", false},
    {0xFE63, "small hyphen", "-"},
    {0xFE64, "small less-than sign", "<", false},
    {0xFE65, "small greater-than sign", ">", false},
    {0xFF01, "full-width exclamation mark", "!"},
    {0xFF0B, "full-width plus sign", "+", false},
    {0xFF0C, "full-width comma", ","},
    {0xFF0D, "full-width hyphen", "-"},
    {0xFF0E, "full-width full stop", "."},
    {0xFF1C, "full-width less-than sign", "<", false},
    {0xFF1E, "full-width greater-than sign", ">", false},
    {0xFF1F, "full-width question mark", "?"},
    {0xFF3B, "full-width bracket", "[", false},
    {0xFF3D, "full-width bracket", "]", false},
    {0xFF61, "half-width full stop", "."},
});

struct Entity {
  std::string_view name;
  char32_t code;
};

constexpr auto entities = std::to_array<Entity>({
    {"lt", '<'},        {"gt", '>'},        {"plus", '+'},      {"comma", ','},
    {"period", '.'},    {"lbrack", '['},    {"rbrack", ']'},    {"lsqb", '['},
    {"rsqb", ']'},      {"laquo", 0xAB},    {"raquo", 0xBB},    {"plusmn", 0xB1},
    {"hyphen", 0x2010}, {"dash", 0x2010},   {"ndash", 0x2013},  {"mdash", 0x2014},
    {"minus", 0x2212},  {"hellip", 0x2026}, {"lsaquo", 0x2039}, {"rsaquo", 0x203A},
    {"larr", 0x2190},   {"rarr", 0x2192},
});

std::optional<Lookalike> lookalikeOf(char32_t code) {
  const auto* found = std::ranges::find(characters, code, &Character::code);
  if (found == characters.end())
    return std::nullopt;
  return Lookalike{found->name, found->commands, 1, found->isCommonInProse};
}

// Each of these takes its escape off the front of `text`, and gives its code or 0.

char32_t takeEntity(StringRef& text) {
  // A page that was escaped twice has `&amp;lt;`.
  while (text.consume_front("amp;"))
    continue;
  char32_t code = 0;
  if (text.consume_front("#")) {
    if (text.consumeInteger(text.consume_front_insensitive("x") ? 16 : 10, code))
      return 0;
  } else {
    const StringRef name = text.take_while(llvm::isAlpha);
    text = text.drop_front(name.size());
    for (const Entity& entity : entities)
      if (name.equals_insensitive(entity.name))
        code = entity.code;
  }
  text.consume_front(";");
  return code;
}

char32_t takeHexDigits(StringRef& text, std::size_t count) {
  char32_t code = 0;
  if (text.size() < count || text.take_front(count).getAsInteger(16, code))
    return 0;
  text = text.drop_front(count);
  return code;
}

std::optional<Lookalike> escapeAt(const StringRef start) {
  StringRef text = start;
  std::string_view name;
  char32_t code = 0;
  if (text.consume_front("&")) {
    name = "HTML entity";
    code = takeEntity(text);
  } else if (text.consume_front("%")) {
    name = "URL escape";
    code = takeHexDigits(text, 2);
  } else if (text.consume_front("\\u")) {
    name = "JSON escape";
    code = takeHexDigits(text, 4);
  }
  const std::size_t length = start.size() - text.size();
  constexpr std::string_view commands = "+-<>.,[]";
  if (const std::size_t at = commands.find(static_cast<char>(code));
      code < 0x80 && at != std::string_view::npos)
    return Lookalike{name, commands.substr(at, 1), length, false};
  // An escaped byte beyond ASCII is only a part of a character.
  if (const std::optional<Lookalike> character = lookalikeOf(code); character && start[0] != '%')
    return Lookalike{name, character->commands, length, character->isCommonInProse};
  return std::nullopt;
}

} // namespace

std::optional<Lookalike> lookalikeAt(const Cursor& cursor) {
  if (cursor.atEnd())
    return std::nullopt;
  const char byte = cursor.rest().front();
  if (byte == '&' || byte == '%' || byte == '\\')
    return escapeAt(cursor.rest());
  return llvm::isASCII(byte) ? std::nullopt : lookalikeOf(cursor.code());
}

} // namespace bfaot::frontend
