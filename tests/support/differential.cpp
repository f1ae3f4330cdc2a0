// Compares interpreted IR with the reference.
#include "tests/support/differential.h"

#include "compiler/frontend/frontend.h"
#include "ir/evaluator/evaluator.h"
#include "ir/interpreter.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "tests/support/outline.h"

#include <fmt/format.h>

#include <array>

namespace bfaot::test {
namespace {

const char* nameOf(Fate fate) {
  constexpr std::array names = {"finished",      "off the tape", "endless",
                                "still running", "overflowed",   "bad input"};
  return names.at(static_cast<std::size_t>(fate));
}

struct TextStreams : ir::TextInput {
  using TextInput::TextInput;
  bool write(std::string_view bytes) override {
    output += bytes;
    return true;
  }
  std::string output;
};

/// The evaluator, paused again and again, must do what the plain interpreter did.
std::string checkEvaluator(const ir::Program& program, std::string_view input,
                           const ir::Execution& plain, std::uint64_t steps) {
  using Status = ir::Evaluator::Status;
  const bool ends = plain.ending != ir::Ending::OutOfSteps;
  for (const bool solvesLoops : {false, true}) {
    TextStreams streams(input, true);
    ir::Evaluator evaluator(program, streams, {.solvesLoops = solvesLoops});
    Status status = Status::Paused;
    for (std::uint64_t slice = 1;
         status == Status::Paused && slice <= (ends ? steps * 4 : steps / 16);
         slice += 1 + (slice / 8))
      status = evaluator.run(slice);
    const std::size_t common = std::min(plain.output.size(), streams.output.size());
    if (ends ? streams.output != plain.output
             : streams.output.compare(0, common, plain.output, 0, common) != 0)
      return "the evaluator writes something else than the interpreter";
    if (ends &&
        status != (plain.ending == ir::Ending::Finished ? Status::Finished : Status::Stopped))
      return "the evaluator ends otherwise than the interpreter";
  }
  return "";
}

std::string checkProgram(const ir::Program& program, const Case& test,
                         const ReferenceRun& expected) {
  if (llvm::Error error = ir::verify(program))
    return "invalid IR: " + llvm::toString(std::move(error));
  // A statement may cost more steps than the commands that it stands for.
  const std::uint64_t steps = expected.fate == Fate::OutOfSteps ? expected.steps / 8
                              : expected.fate == Fate::Endless  ? 10 * expected.steps + 20'000
                                                                : 100 * expected.steps + 1'000'000;
  ir::Execution run = ir::interpret(program, test.input, steps);
  if (std::string problem = checkEvaluator(program, test.input, run, steps); !problem.empty())
    return problem;
  constexpr std::array fates = {Fate::Finished, Fate::OutOfSteps, Fate::OffTape, Fate::Overflow,
                                Fate::BadInput};
  const Fate fate = fates.at(static_cast<std::size_t>(run.ending));
  return findDifference(expected, {fate, std::move(run.output), run.fault.line, run.fault.column});
}

} // namespace

std::string checkRoundTrip(const std::string& text) {
  // The parser simplifies as it builds, and may see a simplification that an earlier one exposed.
  std::string current = text;
  for (int round = 0; round < 4; ++round) {
    auto parsed = ir::parseProgram(current);
    if (!parsed)
      return "its IR text does not parse: " + llvm::toString(parsed.takeError());
    std::string printed = ir::toString(*parsed);
    if (printed == current)
      return "";
    current = std::move(printed);
  }
  return "its IR text keeps parsing to something else";
}

std::vector<std::string> Recipe::flags() const {
  std::vector<std::string_view> names;
  names.reserve(passes.size());
  for (const passes::Pass* pass : passes)
    names.push_back(pass->name);
  return {names.empty() ? "-O0" : fmt::format("--passes={}", fmt::join(names, ",")),
          fmt::format("--eval-steps={}", evalSteps)};
}

std::string findDifference(const Outcome& expected, const Outcome& actual) {
  const auto [wanted, got] = std::ranges::mismatch(expected.output, actual.output);
  const bool wantsMore = wanted != expected.output.end();
  const bool gotMore = got != actual.output.end();
  if (wantsMore && gotMore)
    return fmt::format("output byte {} is {}, not {}", got - actual.output.begin(),
                       static_cast<std::uint8_t>(*got), static_cast<std::uint8_t>(*wanted));
  if (expected.fate == Fate::OutOfSteps && (actual.fate == Fate::OutOfSteps || !wantsMore))
    return "";
  if (actual.fate != (expected.fate == Fate::Endless ? Fate::OutOfSteps : expected.fate))
    return fmt::format("{}, not {}", nameOf(actual.fate), nameOf(expected.fate));
  if (wantsMore || gotMore)
    return fmt::format("wrote {} bytes, not {}", actual.output.size(), expected.output.size());
  if (actual.line != expected.line || actual.column != expected.column)
    return fmt::format("fault at {}:{}, not {}:{}", actual.line, actual.column, expected.line,
                       expected.column);
  return "";
}

ir::Program parseCase(const Case& test, int routineRarity) {
  constexpr std::array rules = {ir::EofRule::Unchanged, ir::EofRule::Zero, ir::EofRule::MinusOne};
  const Dialect& dialect = test.dialect;
  ir::Machine machine = {{dialect.bits}, rules.at(static_cast<std::size_t>(dialect.eof))};
  (dialect.ring ? machine.ringSize : machine.tapeSize) = dialect.tapeSize;
  machine.overflowIsError = dialect.overflowIsError;
  machine.io = static_cast<ir::IoFormat>(dialect.io);
  machine.lineFeeds = dialect.lineFeeds;
  ir::Program program = llvm::ExitOnError("a case does not parse: ")(frontend::parse(
      {"<text>", test.source}, {.machine = machine, .bangInput = dialect.bangInput}));
  frontend::lowerDialect(program);
  // Checks are never shared.
  if (routineRarity > 0 && !dialect.tapeSize && !dialect.overflowIsError)
    outlineAtRandom(program, routineRarity);
  return program;
}

std::string checkResult(const Case& test, const Recipe& recipe) {
  ir::Program program = parseCase(test, recipe.routineRarity);
  passes::runPipeline(program, recipe.passes, {.evalSteps = recipe.evalSteps});
  return checkProgram(program, test,
                      runReference(test.source, test.input, test.dialect, caseSteps));
}

std::string checkEachPass(const Case& test, const Recipe& recipe) {
  const ReferenceRun expected = runReference(test.source, test.input, test.dialect, caseSteps);
  std::string problem;
  std::string lastText;
  const auto check = [&](const std::string& stage, const ir::Program& program) {
    std::string text = ir::toString(program);
    if (!problem.empty() || text == lastText)
      return;
    problem = checkProgram(program, test, expected);
    if (problem.empty())
      problem = checkRoundTrip(text);
    if (problem.empty())
      if (const ir::Program parsed = llvm::cantFail(ir::parseProgram(text));
          ir::toString(parsed) != text)
        problem = checkProgram(parsed, test, expected);
    if (!problem.empty())
      problem = fmt::format("after {}: {}", stage, problem);
    lastText = std::move(text);
  };
  ir::Program program = parseCase(test, recipe.routineRarity);
  check("the front end", program);
  int count = 0;
  const auto afterPass = [&](const passes::PassReport& report, const ir::Program& now) {
    check(fmt::format("{} (pass {})", report.pass->name, ++count), now);
  };
  passes::runPipeline(program, recipe.passes,
                      {.evalSteps = recipe.evalSteps, .afterPass = afterPass});
  return problem;
}

} // namespace bfaot::test
