// Joins a lexer, the bracket check and the IR builder.
#include "compiler/frontend/frontend.h"

#include "compiler/frontend/brackets.h"
#include "compiler/frontend/dialects/counts.h"
#include "compiler/frontend/dialects/overflow.h"
#include "compiler/frontend/dialects/ring.h"
#include "compiler/frontend/file_kind.h"
#include "compiler/frontend/located_note.h"
#include "compiler/frontend/lookalikes.h"
#include "compiler/frontend/lowering.h"
#include "compiler/frontend/ook/suspects.h"
#include "ir/text/parser.h"

namespace bfaot::frontend {
namespace {

/// A comment in a Brainfuck program may have fewer than this.
constexpr std::size_t fewWords = 4;
constexpr const char* brainfuckHint =
    "it looks like Brainfuck; compile it with --lang=bf, or give it the ending .bf";

llvm::Expected<ir::Program> parseBrainfuckText(std::string_view name, std::string_view text,
                                               const Options& options) {
  const auto lexer = [&](CommandSink sink) {
    return options.counts == Counts::None ? lexBrainfuck(text, sink)
                                          : lexCounted(text, options.counts, sink);
  };
  const auto findCause = [&] {
    const std::optional<Diagnostic> otherKind = findOtherKindOfFile(name, text);
    return otherKind ? otherKind : findFalseBracket(text);
  };
  const auto hint = [&] { return findOtherKindOfFile(name, text) ? "" : trailByteHint(text); };
  if (llvm::Error error = checkBrackets(text, lexer, {"[", "]"}, findCause, hint))
    return error;
  llvm::Expected<ir::Program> program = lowerCommands(lexer, options);
  if (!program)
    return withCause(program.takeError(), findUnreadCounts(text, options.counts));
  return program;
}

/// Of an Ook! source that has no word. Only an empty one is a program.
llvm::Error checkIsEmpty(std::string_view text) {
  const std::optional<ir::Position> start = findText(Cursor::atProgramStart(text));
  if (!start)
    return llvm::Error::success();
  return llvm::make_error<ir::LocatedError>(
      *start, "this file is read as Ook!, but has no word of that language",
      looksLikeBrainfuck(text) ? brainfuckHint
                               : "the words are 'Ook.', 'Ook?' and 'Ook!', with plain ASCII marks");
}

std::optional<Diagnostic> causeOfOokError(std::string_view text, const ook::Reading& reading) {
  if (looksLikeBrainfuck(text) && reading.wordCount() < fewWords)
    return Diagnostic{Severity::Note, *findText(Cursor::atProgramStart(text)),
                      "this file has hardly a word of Ook!", brainfuckHint};
  return ook::findLikelyCause(reading);
}

llvm::Expected<ir::Program> parseOokText(std::string_view text, const Options& options) {
  const std::optional<ook::Vocabulary> found = ook::findVocabulary(text);
  if (!found)
    if (llvm::Error error = checkIsEmpty(text))
      return error;
  const ook::Reading reading(text, found.value_or(ook::Vocabulary("")));
  const ook::Vocabulary& words = reading.vocabulary();
  const auto lexer = [&](CommandSink sink) { return reading.lex(sink); };
  if (llvm::Error error = checkBrackets(text, lexer, {words.spell('!', '?'), words.spell('?', '!')},
                                        [&] { return causeOfOokError(text, reading); }))
    return error;
  return lowerCommands(lexer, options);
}

llvm::Expected<ir::Program> parseRespelling(std::string_view text, const Options& options) {
  const Words& words = *options.words;
  const auto lexer = [&](CommandSink sink) { return words.lex(text, sink); };
  if (llvm::Error error = checkBrackets(text, lexer, {words.spell('['), words.spell(']')}))
    return error;
  return lowerCommands(lexer, options);
}

llvm::Expected<ir::Program> parseText(const Source& source, const Options& options) {
  const std::string_view text = source.text;
  if (options.language == Language::Ir)
    return ir::parseProgram(text);
  if (options.language == Language::Ook)
    return parseOokText(text, options);
  const std::optional<std::size_t> bang =
      options.bangInput ? options.words.value_or(Words()).findBang(text) : std::nullopt;
  const std::string_view code = text.substr(0, bang.value_or(text.size()));
  llvm::Expected<ir::Program> program = options.words
                                            ? parseRespelling(code, options)
                                            : parseBrainfuckText(source.name, code, options);
  if (program && options.bangInput)
    program->input = bang ? text.substr(*bang + 1) : "";
  return program;
}

} // namespace

llvm::Expected<ir::Program> parse(const Source& source, const Options& options) {
  llvm::Expected<ir::Program> program = parseText(source, options);
  if (program && program->sourceName.empty())
    program->sourceName = source.name;
  return program;
}

void lowerDialect(ir::Program& program) {
  if (program.machine.overflowIsError)
    hoistOverflowTests(program);
  if (program.machine.ringSize)
    layOutRing(program);
}

llvm::Expected<ir::Program> parseBrainfuck(std::string_view text, const ir::Machine& machine) {
  llvm::Expected<ir::Program> program = parse({"<text>", std::string(text)}, {.machine = machine});
  if (program)
    lowerDialect(*program);
  return program;
}

} // namespace bfaot::frontend
