// Recognizes files by how they start, other languages by their lines, and Ook! by its words.
#include "compiler/frontend/file_kind.h"

#include "compiler/frontend/lexer.h"
#include "compiler/frontend/ook/vocabulary.h"
#include "compiler/frontend/warnings.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

#include <array>

namespace bfaot::frontend {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view kind;
  std::string_view hint;
};

constexpr std::string_view saveAsText = "save the program alone, as plain text";
constexpr std::string_view nameSource = "name the Brainfuck source instead";
constexpr std::string_view unpack = "unpack it first";

constexpr auto signatures = std::to_array<Signature>({
    {"bfir ", "bfaot's IR", "compile it with --lang=ir, or give it the ending .bfir"},
    {"{\\rtf", "an RTF document", saveAsText},
    {"<!doctype html", "a web page", saveAsText},
    {"<html", "a web page", saveAsText},
    {"%PDF-", "a PDF document", saveAsText},
    {"PK\3\4", "an office document or a zip archive", saveAsText},
    {"\x1F\x8B", "a gzip file", unpack},
    {"\xFD"
     "7zXZ",
     "an xz file", unpack},
    {"\177ELF", "an executable or an object file", nameSource},
    {"MZx\0"sv, "an executable", nameSource},
    {"MZ\x90", "an executable", nameSource},
    {"\0asm"sv, "a WebAssembly module", nameSource},
    {"BC\xC0\xDE", "LLVM bitcode", nameSource},
    {"!<arch>\n", "a library", nameSource},
});

struct OtherLanguage {
  std::string_view kind;
  /// Each list is separated by `|`.
  llvm::StringRef endings;
  llvm::StringRef lineStarts;
};

constexpr auto otherLanguages = std::to_array<OtherLanguage>({
    {"C or C++", ".c|.h|.cc|.cpp|.cxx|.hpp",
     "#include <|#include \"|#include<|#ifndef |#pragma once|int main(|typedef "},
    {"assembly", ".s|.asm", ".text|.globl|.section|.intel_syntax"},
    {"LLVM IR", ".ll", "; ModuleID = |target triple = |source_filename = "},
    {"another language", ".py|.js|.ts|.rs|.go|.java|.rb|.pl|.lua|.sh|.json",
     "fn main(|func main(|public static void main|if __name__ =="},
});

/// The start of a large file tells enough.
constexpr std::size_t sampleBytes = std::size_t{1} << 16;

/// A program may have a few control codes in its comments.
bool isBinary(llvm::StringRef sample) {
  const auto codes = static_cast<std::size_t>(llvm::count_if(sample, [](unsigned char byte) {
    return byte < ' ' && byte != '\x1b' && !llvm::isSpace(static_cast<char>(byte));
  }));
  return codes >= 32 && 16 * codes > sample.size();
}

/// The share of the text, white space aside, that is code as only Brainfuck has it: five commands
/// in a row, but no ruler of dashes or dots.
double shareOfBrainfuck(llvm::StringRef sample) {
  std::size_t code = 0;
  for (llvm::StringRef rest = sample.drop_until(isCommand); !rest.empty();) {
    const llvm::StringRef cluster = rest.take_while(isCommand);
    if (cluster.size() >= 5 && cluster.find_first_not_of("-.") != llvm::StringRef::npos)
      code += cluster.size();
    rest = rest.substr(cluster.size()).drop_until(isCommand);
  }
  const auto printed = sample.size() - llvm::count_if(sample, llvm::isSpace);
  return static_cast<double>(code) / static_cast<double>(std::max<std::size_t>(printed, 1));
}

/// A polyglot is Brainfuck too, so the more the name says, the more code it takes to pass.
const OtherLanguage* findOtherLanguage(llvm::StringRef name, llvm::StringRef text) {
  const llvm::StringRef sample = text.take_front(sampleBytes);
  if (llvm::none_of(sample, llvm::isAlpha))
    return nullptr;
  for (const OtherLanguage& language : otherLanguages)
    if (llvm::any_of(llvm::split(language.endings, '|'),
                     [&](llvm::StringRef ending) { return name.ends_with_insensitive(ending); }))
      return shareOfBrainfuck(sample) < 0.5 ? &language : nullptr;
  for (const OtherLanguage& language : otherLanguages)
    for (const llvm::StringRef start : llvm::split(language.lineStarts, '|'))
      if (const std::size_t at = sample.find(start);
          at != llvm::StringRef::npos &&
          (at == 0 || sample.take_front(at).rtrim(" \t").take_back().trim().empty()))
        return shareOfBrainfuck(text) < 0.05 ? &language : nullptr;
  return nullptr;
}

Diagnostic otherKind(ir::Position position, std::string_view kind, std::string_view hint) {
  return {Severity::Warning, position,
          fmt::format("this looks like {}, but is read as Brainfuck", kind), std::string(hint),
          languageWarning};
}

} // namespace

std::optional<Diagnostic> findOtherKindOfFile(std::string_view name, std::string_view text) {
  for (const Signature& signature : signatures)
    if (llvm::StringRef(text).ltrim().starts_with_insensitive(signature.start))
      return otherKind(*findText(Cursor(text)), signature.kind, signature.hint);
  if (isBinary(text.substr(0, sampleBytes)))
    return otherKind({1, 1}, "binary data", nameSource);
  if (const OtherLanguage* language = findOtherLanguage(name, text))
    return otherKind(*findText(Cursor(text)), language->kind,
                     "name the Brainfuck source instead; if this is it, add --lang=bf");
  if (const std::optional<ir::Position> word = ook::findDisguisedOok(text))
    return otherKind(*word, "Ook!", "compile it with --lang=ook, or give it the ending .ook");
  return std::nullopt;
}

bool looksLikeBrainfuck(std::string_view text) {
  const llvm::StringRef program = Cursor::atProgramStart(text).rest();
  return program.find_first_of("+<>[]") != llvm::StringRef::npos || program.contains(",.") ||
         program.contains("-.");
}

std::optional<ir::Position> findText(Cursor cursor) {
  for (; !cursor.atEnd(); cursor.advance())
    if (!cursor.atLineEnd() && !cursor.atBlank())
      return cursor.position();
  return std::nullopt;
}

} // namespace bfaot::frontend
