// Recognizes files by how they start, and Ook! by its words.
#include "compiler/frontend/file_kind.h"

#include "compiler/frontend/ook/vocabulary.h"
#include "compiler/frontend/warnings.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

#include <array>

namespace bfaot::frontend {
namespace {

struct Signature {
  std::string_view start;
  std::string_view kind;
  std::string_view hint;
};

constexpr std::string_view saveAsText = "save the program alone, as plain text";
constexpr std::string_view unpack = "unpack it first";

constexpr auto signatures = std::to_array<Signature>({
    {"bfir 1", "bfaot's IR", "compile it with --lang=ir, or give it the ending .bfir"},
    {"{\\rtf", "an RTF document", saveAsText},
    {"<!doctype html", "a web page", saveAsText},
    {"<html", "a web page", saveAsText},
    {"%PDF-", "a PDF document", saveAsText},
    {"PK\3\4", "an office document or a zip archive", saveAsText},
    {"\x1F\x8B", "a gzip file", unpack},
    {"\xFD"
     "7zXZ",
     "an xz file", unpack},
    {"\177ELF", "an executable", "name its source instead"},
});

Diagnostic otherKind(ir::Position position, std::string_view kind, std::string_view hint) {
  return {Severity::Warning, position,
          fmt::format("this looks like {}, but is read as Brainfuck", kind), std::string(hint),
          languageWarning};
}

} // namespace

std::optional<Diagnostic> findOtherKindOfFile(std::string_view text) {
  for (const Signature& signature : signatures)
    if (llvm::StringRef(text).ltrim().starts_with_insensitive(signature.start))
      return otherKind(*findText(Cursor(text)), signature.kind, signature.hint);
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
