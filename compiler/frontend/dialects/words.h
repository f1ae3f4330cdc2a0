// Respellings of the eight commands, and the `!` that ends a program.
#pragma once

#include "compiler/frontend/lexer.h"

#include <array>
#include <optional>
#include <string>

namespace bfaot::frontend {

class Words {
public:
  /// The list of --words.
  static llvm::Expected<Words> parse(std::string_view list);

  const std::string& spell(char symbol) const { return words[symbols.find(symbol)]; }
  /// The longest word wins. Where none matches, `#` is still a command.
  llvm::Error lex(std::string_view text, CommandSink sink) const;
  /// Where the first `!` is that stands outside all loops and all words.
  std::optional<std::size_t> findBang(std::string_view text) const;

private:
  static constexpr std::string_view symbols = "><+-.,[]";

  /// `found` also gets each `!`, and the text from the command on.
  void scan(std::string_view text,
            llvm::function_ref<bool(const Command&, std::string_view)> found) const;

  std::array<std::string, symbols.size()> words = {">", "<", "+", "-", ".", ",", "[", "]"};
};

} // namespace bfaot::frontend
