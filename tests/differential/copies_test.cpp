// Shared code names the copy that is running, in faults and in profiles. The same source without
// sharing is the reference.
#include "compiler/frontend/frontend.h"
#include "ir/interpreter.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "ir/walk.h"
#include "tests/support/differential.h"
#include "tests/support/generator/random.h"
#include "tests/support/process.h"
#include "tests/support/seeds.h"

#include <gmock/gmock.h>

namespace bfaot::test {
namespace {

using frontend::Counts;

/// Each leaves the pointer right of all that it has changed. None overflows on small input.
constexpr std::array<std::string_view, 7> pieces = {
    ",+++[>+++++[->+<]>[-]<<[-]]>>.>",
    ">>>>>>+-<<<<<<.>",
    ">>>>>+<<<<+>>>>-<<<<<,.>>",
    "+>+>+<<[>]<[<]>[>]>",
    ",[->>+<<]>>[<+>[-]]>",
    "[-]+++[>,++[>+<-]>[-]<<-]>>>",
    ",>,[<[->>+<<]>>[-<<+>>]<[-]]>>",
};

/// With comments and line breaks anywhere, and some commands written with counts.
std::string laidOut(std::string_view code, Counts counts, Random& random) {
  std::string text;
  while (!code.empty()) {
    std::size_t length = 1;
    if (counts == Counts::Before && code.starts_with("[-]+++") && random.oneIn(2)) {
      text += "3=";
      length = 6;
    } else if (counts == Counts::Before && frontend::formsRuns(code[0]) && random.oneIn(40)) {
      length = std::min(code.find_first_not_of(code[0]), code.size());
      text += std::to_string(length) + code[0];
    } else {
      text += code[0];
    }
    code.remove_prefix(length);
    if (random.oneIn(6))
      text += random.oneIn(3) ? "\n" : std::string(random.oneIn(20) ? 200 : 1, ' ');
  }
  return text;
}

struct Sample {
  ir::Program plain;
  ir::Program shared;
  std::string input;
};

std::size_t statementsOf(const ir::Program& program) {
  std::size_t count = 0;
  ir::forEachStmt(program.body, [&](const ir::Stmt&) { ++count; });
  return count;
}

ir::Program parsed(const std::string& text, const frontend::Options& options) {
  ir::Program program = llvm::cantFail(frontend::parse({"p.b", text}, options));
  frontend::lowerDialect(program);
  return program;
}

Sample sampleOf(std::uint64_t seed, bool profile) {
  Random random(seed);
  std::array<std::string, 3> phrases;
  for (std::string& phrase : phrases) {
    // Some are loops that run once, so that calls nest.
    const bool isLoop = random.oneIn(2);
    phrase = isLoop ? ">+[-" : ">";
    for (int count = random.between(2, 5); count > 0; --count)
      phrase += random.pick(pieces);
    phrase += isLoop ? "]" : "";
  }
  std::string code;
  for (int count = 0; count < 150; ++count)
    code += random.oneIn(3) ? std::string(random.pick(pieces)) : random.pick(phrases);

  frontend::Options options = {.profile = profile, .mostRunsUnshared = UINT64_MAX};
  options.counts = random.oneIn(3) ? Counts::Before : Counts::None;
  options.machine.overflowIsError = seed % 3 != 0;
  if (seed % 3 != 1)
    options.machine.tapeSize = random.between(200, 1200);
  const std::string text = laidOut(code, options.counts, random);
  std::string input(5000, '\2');
  input.replace(random.between(20, 400), 12, 12, static_cast<char>(random.between(253, 255)));

  ir::Program plain = parsed(text, options);
  options.mostRunsUnshared = 0;
  // A tight limit brings out the shortest routines. It is raised until the checks fit too.
  for (options.mostStatements = seed % 2 == 0 ? statementsOf(plain) / 16 : statementsOf(plain) * 2;
       llvm::errorToBool(frontend::parse({"p.b", text}, options).takeError());)
    options.mostStatements += options.mostStatements / 8;
  ir::Program shared = parsed(text, options);
  passes::runPipeline(shared, passes::pipelineFor(seed / 2 % 3), {.evalSteps = seed % 5 * 500});
  return {std::move(plain), std::move(shared), std::move(input)};
}

TEST(Copies, AFaultNamesTheCopyInTheInterpreter) {
  int shifted = 0;
  forEachSeed(60, [&](auto seed) {
    auto [plain, shared, input] = sampleOf(seed, false);
    ASSERT_EQ(llvm::toString(ir::verify(shared)), "") << "seed " << seed;
    EXPECT_EQ(checkRoundTrip(ir::toString(shared)), "") << "seed " << seed;
    const ir::Execution expected = ir::interpret(plain, input, 100'000'000);
    const ir::Execution actual = ir::interpret(shared, input, 100'000'000);
    EXPECT_EQ(actual.ending, expected.ending) << "seed " << seed;
    EXPECT_EQ(actual.output, expected.output) << "seed " << seed;
    EXPECT_EQ(actual.fault, expected.fault) << "seed " << seed;
    shared.sites = {};
    shifted += ir::interpret(shared, input, 100'000'000).fault != expected.fault ? 1 : 0;
  });
  EXPECT_GT(shifted, 0) << "no fault was in a later copy";
}

void expectSameRun(const ProcessResult& actual, const ProcessResult& expected) {
  EXPECT_EQ(actual.status, expected.status);
  EXPECT_EQ(actual.out, expected.out);
  EXPECT_EQ(actual.err, expected.err);
}

TEST(Copies, ProfilesAndFaultsOfExecutablesAreThoseOfUnsharedCode) {
  forEachSeed(4, [&](auto seed) {
    SCOPED_TRACE(seed);
    const auto [plain, shared, input] = sampleOf(seed, true);
    const TempFolder folder;
    folder.write("plain.bfir", ir::toString(plain));
    folder.write("shared.bfir", ir::toString(shared));
    const auto run = [&, &input = input](const char* level, const char* file) {
      return folder.bfaot({"--run", level, "--passes=", "--profile-output=-", file}, input);
    };
    const ProcessResult expected = run("-O0", "plain.bfir");
    EXPECT_THAT(expected.err, testing::HasSubstr("loops ran"));
    expectSameRun(run(seed % 2 == 0 ? "-O0" : "-O1", "shared.bfir"), expected);
  });
}

TEST(Copies, ACallAtTheStartDoesNotUseTheFirstCell) {
  std::string text;
  for (int copy = 0; copy < 30'000; ++copy)
    text += ">.";
  const TempFolder folder;
  const ir::Program program = parsed(text, {.profile = true, .mostRunsUnshared = 0});
  EXPECT_FALSE(program.routines().empty());
  folder.write("p.bfir", ir::toString(program));
  EXPECT_THAT(folder.bfaot({"--run", "-O0", "p.bfir"}).err,
              testing::HasSubstr("tape used: cells 1 to 30000\n"));
}

TEST(Copies, StoresAtTheStartStillFault) {
  std::string text;
  for (int cell = 0; cell < 300; ++cell)
    text += std::string(cell + 1, '+') + ">\n";
  for (const ir::Machine& machine :
       {ir::Machine{.width = {}, .tapeSize = 200}, {.width = {}, .overflowIsError = true}}) {
    const ir::Program program = parsed(text, {.machine = machine, .mostRunsUnshared = 0});
    EXPECT_TRUE(program.body.front().is<ir::Data>());
    const ir::Position expected = machine.tapeSize ? ir::Position{201, 1} : ir::Position{256, 256};
    EXPECT_EQ(ir::interpret(program, "", 1'000'000).fault, expected);
  }
}

} // namespace
} // namespace bfaot::test
