// The stream of commands that every language's text becomes, and the lexer for Brainfuck.
#pragma once

#include "ir/span.h"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/Error.h>

#include <string_view>
#include <utility>

namespace bfaot::frontend {

/// One of the eight commands or `#`, in Brainfuck's spelling whatever the language.
struct Command {
  char symbol;
  ir::Span span;
  /// Of repeats on one line. It is 1 for a bracket.
  std::uint32_t count = 1;
  /// Whether the count is written as a number, so that all repeats have one position.
  bool isCounted = false;
};

/// How a source writes repeat counts.
enum class Counts : std::uint8_t { None, Hex, Before, After };

/// Commands are handed over as they are found, so that a large source needs no list of them.
/// Returning false stops the lexer.
using CommandSink = llvm::function_ref<bool(const Command&)>;
/// Goes through one source, as often as it is called.
using Lexer = llvm::function_ref<llvm::Error(CommandSink)>;

/// Whether the byte is one of the eight commands.
inline bool isCommand(char byte) {
  switch (byte) {
  case '+':
  case '-':
  case '<':
  case '>':
  case '.':
  case ',':
  case '[':
  case ']':
    return true;
  default:
    return false;
  }
}

inline bool formsRuns(char symbol) {
  return symbol == '+' || symbol == '-' || symbol == '<' || symbol == '>';
}

/// Such a command has one position, where the same repeats spelled out have many.
inline bool isCountedAddition(const Command& command) {
  return command.isCounted && (command.symbol == '+' || command.symbol == '-');
}

/// Takes every command in turn. A run may go on over comments and lines. Any other command is a run
/// of its own, and so is a counted addition.
class RunFinder {
public:
  bool startsRun(const Command& command) {
    const char symbol =
        formsRuns(command.symbol) && !isCountedAddition(command) ? command.symbol : 0;
    return std::exchange(open, symbol) != symbol || symbol == 0;
  }

private:
  char open = 0;
};

llvm::Error lexBrainfuck(std::string_view text, CommandSink sink);

} // namespace bfaot::frontend
