// The lexers: each turns a language's text into the same stream of commands.
#pragma once

#include "ir/span.h"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/Error.h>

#include <string_view>

namespace bfaot::frontend {

/// One of the eight commands or `#`, in Brainfuck's spelling whatever the language.
struct Command {
  char symbol;
  ir::Span span;
};

/// Commands are handed over as they are found, so that a large source needs no list of them.
/// Returning false stops the lexer.
using CommandSink = llvm::function_ref<bool(const Command&)>;
using Lexer = llvm::Error (*)(std::string_view text, CommandSink sink);

/// Whether the byte is one of the eight commands.
bool isCommand(char byte);

llvm::Error lexBrainfuck(std::string_view text, CommandSink sink);
llvm::Error lexOok(std::string_view text, CommandSink sink);

} // namespace bfaot::frontend
