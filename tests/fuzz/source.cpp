// Any bytes as a source file, in both languages: valid IR or a located error, and messages that
// are safe for a terminal. The first byte picks the options.
#include "compiler/frontend/encoding.h"
#include "compiler/frontend/warnings.h"
#include "ir/located_error.h"
#include "ir/verifier.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/generator/generator.h"

namespace bfaot::test {
namespace {

void show(const frontend::Source& source, const frontend::Diagnostic& diagnostic) {
  require(diagnostic.position.line > 0 && diagnostic.position.column > 0, "no position");
  const std::string text = frontend::DiagnosticFormatter(source, false).withExcerpt(diagnostic);
  const auto isControl = [](unsigned char byte) {
    return (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7f;
  };
  require(std::ranges::none_of(text, isControl), "a message holds a control character");
}

void check(const frontend::Source& source, const frontend::Options& options) {
  auto program = frontend::parse(source, options);
  if (!program) {
    llvm::handleAllErrors(program.takeError(), [&](const ir::LocatedError& error) {
      show(source, {frontend::Severity::Error, error.position, error.text, error.hint});
    });
    return;
  }
  const std::string problem = llvm::toString(ir::verify(*program));
  require(problem.empty(), problem);
  for (const auto& warning : frontend::findWarnings(source, options, *program, true))
    show(source, warning);
}

std::string generate(unsigned seed) {
  constexpr std::string_view commands = "><+-.,[]";
  constexpr std::string_view ookPairs = ".? ?. .. !! !. .! !? ?!";
  std::string text(1, static_cast<char>(seed));
  for (const char command : generateCase(seed).source) {
    const std::size_t index = commands.find(command);
    if (seed % 3 == 0 && index != std::string_view::npos)
      text += fmt::format("Ook{} Ook{} ", ookPairs[3 * index], ookPairs[3 * index + 1]);
    else
      text += command;
  }
  return text;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0)
    return 0;
  const unsigned bits = data[0];
  frontend::Options options = {
      .machine = {{8U << (bits & 3)}, static_cast<ir::EofRule>((bits >> 5) % 3)},
      .profile = (bits & 4) != 0,
      .debugHash = (bits & 8) != 0};
  if ((bits & 16) != 0)
    options.machine.tapeSize = 5;
  const frontend::Source source = {"fuzz", frontend::decode(std::string(data + 1, data + size))};
  for (const auto language : {frontend::Language::Brainfuck, frontend::Language::Ook}) {
    options.language = language;
    check(source, options);
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t maxSize, unsigned seed) {
  return mutateOrGenerate(data, size, maxSize, seed, generate);
}

} // namespace bfaot::test
