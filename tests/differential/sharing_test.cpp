// Large sources share their repeated code, and mean the same for it.
#include "compiler/frontend/frontend.h"
#include "ir/interpreter.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "ir/walk.h"
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/seeds.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <thread>

namespace bfaot::test {
namespace {

std::string repeated(std::string_view text, int times) {
  std::string all;
  for (int copy = 0; copy < times; ++copy)
    all += text;
  return all;
}

llvm::Expected<ir::Program> parseShared(const std::string& text, ir::Machine machine = {},
                                        std::uint64_t mostStatements = 1'000'000) {
  return frontend::parse(
      {"p.b", text}, {.machine = machine, .mostRunsUnshared = 0, .mostStatements = mostStatements});
}

std::size_t statementsOf(const ir::Program& program) {
  std::size_t count = 0;
  ir::forEachStmt(program.body, [&](const ir::Stmt&) { ++count; });
  return count;
}

TEST(Sharing, ARepeatedNestBecomesOneRoutine) {
  const ir::Program program = llvm::cantFail(parseShared(repeated(",[>+[->+<]<-]>>.", 150)));
  EXPECT_EQ(program.routines().size(), 1U);
  EXPECT_LT(statementsOf(program), 150U * 6);
}

TEST(Sharing, ASmallNestStaysInPlaceWhereThereIsRoom) {
  const std::string text = repeated(",[>+[->+<]<-]>>.", 150) + repeated("+-", 2000);
  const auto routinesWith = [&](std::uint64_t room) {
    return llvm::cantFail(frontend::parse({"p.b", text}, {.mostRunsUnshared = room}))
        .routines()
        .size();
  };
  EXPECT_LT(routinesWith(4000), routinesWith(500));
}

TEST(Sharing, CodeThatSavesLittleStaysInPlace) {
  const std::string text = repeated(",[>+[->+<]<-]>>.", 3);
  EXPECT_EQ(ir::toString(llvm::cantFail(parseShared(text)).body, {}),
            ir::toString(llvm::cantFail(frontend::parseBrainfuck(text)).body, {}));
}

TEST(Sharing, DenseCodeTakesFewStatements) {
  const ir::Program program = llvm::cantFail(parseShared(repeated("+>,>.", 20'000), {}, 5000));
  EXPECT_LT(statementsOf(program), 5000U);
  EXPECT_EQ(ir::interpret(program, "", 1'000'000).output, std::string(20'000, '\0'));
}

/// Commands with no period, and with no loop to cut at.
std::string irregularCode(int runs) {
  std::mt19937 random(1);
  std::string code;
  for (int run = 0; run < runs; ++run)
    code += std::string(1 + (random() % 9), '+') + (random() % 2 == 0 ? ".>" : ">");
  return code;
}

TEST(Sharing, AnInsertedCommandShiftsNoLaterCut) {
  const std::string code = irregularCode(8000);
  std::string text;
  for (std::size_t copy = 0; copy < 8; ++copy)
    text += "," + std::string(code).insert(code.size() * copy / 8, ">-<.");
  const ir::Program program = llvm::cantFail(parseShared(text));
  const ir::Program plain =
      llvm::cantFail(frontend::parse({"p.b", text}, {.mostRunsUnshared = UINT64_MAX}));
  EXPECT_LT(statementsOf(program), statementsOf(plain) / 3);
  EXPECT_EQ(ir::interpret(program, "", 10'000'000).output,
            ir::interpret(plain, "", 10'000'000).output);
}

TEST(Sharing, LineBreaksDoNotTellCopiesApart) {
  std::string text = repeated(",[>+++++[->++++++<]<-]>>.", 300);
  for (std::size_t at = 71; at < text.size(); at += 71)
    text.insert(at, "\n");
  EXPECT_EQ(llvm::cantFail(parseShared(text)).routines().size(), 1U);
}

TEST(Sharing, CopiesThatStayInPlaceKeepTheirPositions) {
  const std::string text = repeated(",[>+[->+<]<-]>>.\n", 3);
  EXPECT_EQ(ir::toString(llvm::cantFail(parseShared(text))),
            ir::toString(llvm::cantFail(frontend::parse({"p.b", text}, {}))));
}

TEST(Sharing, ALongJumpIsCheckedWithoutNamingAnotherCopy) {
  const ir::Program program =
      llvm::cantFail(frontend::parse({"p.bpk", repeated(",[>{100000}[-]<{100000}-]", 200)},
                                     {.mostRunsUnshared = 0, .counts = frontend::Counts::Hex}));
  ASSERT_EQ(program.routines().size(), 1U);
  int checks = 0;
  ir::forEachStmt(program.routines().front(), [&](const ir::Stmt& stmt) {
    checks += stmt.is<ir::Check>() && !stmt.span.known() ? 1 : 0;
  });
  EXPECT_EQ(checks, 2);
}

TEST(Sharing, StoresAtTheStartBecomeData) {
  const std::string start = "+++[-]-" + repeated(">++", 5000) + std::string(200, '>') + "+<+>";
  for (const std::string rest : {".<.<.", "[--<.>+].", "[-<.>]"}) {
    const std::string text = start + rest + std::string(5200, '<') + repeated(".>", 3);
    const ir::Program program = llvm::cantFail(parseShared(text, {}, 100));
    EXPECT_TRUE(program.body.front().is<ir::Data>());
    EXPECT_EQ(ir::interpret(program, "", 100'000).output,
              runReference(text, "", {}, 100'000).output);
  }
}

TEST(Sharing, HugeProgramsShareShortStretches) {
  std::mt19937 random(1);
  std::array<std::string, 4> pieces;
  for (std::string& piece : pieces)
    for (int store = 0; store < 40; ++store)
      piece += "+" + std::to_string(1 + (random() % 99)) + (store % 2 == 0 ? ">" : "<");
  std::string text = ",";
  for (int block = 0; block < 20'000; ++block)
    text += "[" + pieces[random() % 4] + "+" + std::to_string(block) + ".[-]]+";
  const frontend::Options options = {.mostStatements = 1'000'000,
                                     .counts = frontend::Counts::After};
  const ir::Program program = llvm::cantFail(frontend::parse({"p.b", text}, options));
  EXPECT_LT(statementsOf(program), 20'000U * 40);
  EXPECT_EQ(ir::interpret(program, "x", 100'000'000).output.size(), 20'000U);
}

TEST(Sharing, ARingIsNotSharedAndSoMeetsTheLimit) {
  llvm::Expected<ir::Program> program =
      parseShared(repeated("+>", 20'000), {.width = {}, .ringSize = 100}, 5000);
  EXPECT_THAT(llvm::toString(program.takeError()),
              testing::HasSubstr("over the limit of 5000 statements; repeated code counts once"));
}

TEST(Sharing, TheLimitCountsCopiesThatArePutBack) {
  std::string text;
  for (int length = 1; length <= 40; ++length)
    text += repeated("[[" + repeated("+>", length) + "]]", 10);
  llvm::Expected<ir::Program> program = parseShared(text, {}, 1000);
  EXPECT_THAT(llvm::toString(program.takeError()), testing::HasSubstr("over the limit"));
}

TEST(Sharing, PassesOnManyThreadsGiveTheSameProgram) {
  std::string text;
  for (int kind = 1; kind <= 40; ++kind)
    text += repeated(",[" + repeated(std::string(kind, '+') + ">[->+<].", 120) + "]", 4);
  const auto optimized = [&](unsigned threads) {
    ir::Program program = llvm::cantFail(parseShared(text));
    bool wasDealtOut = false;
    passes::PipelineOptions options;
    options.runOnThreads = [&](llvm::function_ref<void()> work) {
      wasDealtOut = true;
      std::vector<std::jthread> workers(threads);
      for (std::jthread& worker : workers)
        worker = std::jthread(work);
    };
    passes::runPipeline(program, passes::pipelineFor(2), options);
    EXPECT_TRUE(wasDealtOut);
    return ir::toString(program);
  };
  EXPECT_TRUE(optimized(1) == optimized(4));
}

TEST(Sharing, GeneratedProgramsKeepTheirMeaning) {
  constexpr int copies = 24;
  int shared = 0;
  forEachSeed(8, [&](auto seed) {
    Case test = generateCase(seed, seed % 2 == 0 ? Mix::Addressing : Mix::Everything);
    test.dialect.tapeSize.reset();
    const ir::Machine machine = parseCase(test).machine;
    test = {repeated(test.source + std::string(5000, '>'), copies), repeated(test.input, copies),
            test.dialect};
    const ReferenceRun expected =
        runReference(test.source, test.input, test.dialect, 4 * caseSteps);
    ir::Program program = llvm::cantFail(parseShared(test.source, machine));
    if (program.routines().empty())
      return;
    passes::runPipeline(program, passes::pipelineFor(2), {.evalSteps = seed % 3 * 1000});
    ASSERT_EQ(llvm::toString(ir::verify(program)), "") << "seed " << seed;
    EXPECT_EQ(checkRoundTrip(ir::toString(program)), "") << "seed " << seed;
    if (expected.fate != Fate::Finished)
      return;
    ++shared;
    const TempFolder folder;
    folder.write("shared.bfir", ir::toString(program));
    EXPECT_EQ(folder.bfaot({"--run", "--run-steps=0", "-O1", "shared.bfir"}, test.input).out,
              expected.output)
        << "seed " << seed;
  });
  EXPECT_GT(shared, 0);
}

} // namespace
} // namespace bfaot::test
