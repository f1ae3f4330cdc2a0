// Each pass on the IR in cases/NAME.txt. Blank lines separate the cases, and each is a comment, the
// statements before, and either `unchanged` or `becomes` and the statements after.
#include "ir/interpreter.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "passes/pipeline.h"
#include "tests/support/generator/random.h"
#include "tests/support/process.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

struct PassCase {
  std::string title;
  std::string before;
  std::string after;
};

std::vector<PassCase> casesOf(const passes::Pass& pass) {
  const std::string text =
      readFile(fmt::format("{}/tests/passes/cases/{}.txt", BFAOT_SOURCE_DIR, pass.name));
  llvm::SmallVector<llvm::StringRef> paragraphs;
  llvm::StringRef(text).trim().split(paragraphs, "\n\n");
  std::vector<PassCase> cases;
  for (const llvm::StringRef paragraph : paragraphs) {
    auto [title, body] = paragraph.split('\n');
    const bool unchanged = body.consume_back("\nunchanged");
    const auto [before, after] = body.split("\nbecomes\n");
    EXPECT_TRUE(title.starts_with("#") && !before.empty() &&
                unchanged != body.contains("\nbecomes"))
        << "a case of " << pass.name << " is malformed: " << title.str();
    cases.push_back({title.str(), before.str() + "\n", (unchanged ? before : after).str() + "\n"});
  }
  return cases;
}

ir::Program programOf(const std::string& statements, ir::Width width) {
  const llvm::ExitOnError orExit("a case does not parse: ");
  // A tally must name a loop of a profile.
  if (statements.contains("tally"))
    return orExit(ir::parseProgram(
        fmt::format("bfir 2\nmachine cell-bits {}\nprofile {{\n0 \"[]\" @1:1-1:2\n}}\n{}",
                    width.bits, statements)));
  ir::Program program;
  program.machine.width = width;
  program.body = orExit(ir::parseBlock(statements, width));
  return program;
}

ir::Program afterPass(ir::Program program, const passes::Pass& pass) {
  passes::runPipeline(program, {&pass}, {.evalSteps = 1000, .trainingInput = ""});
  EXPECT_EQ(llvm::toString(ir::verify(program)), "");
  return program;
}

class PassCases : public testing::TestWithParam<std::size_t> {
protected:
  const passes::Pass& pass = passes::allPasses()[GetParam()];
};

TEST_P(PassCases, HaveTheExpectedShape) {
  bool anyChanges = false;
  for (const PassCase& each : casesOf(pass)) {
    EXPECT_EQ(ir::toString(afterPass(programOf(each.before, {8}), pass).body, {8}), each.after)
        << each.title;
    anyChanges = anyChanges || each.before != each.after;
  }
  EXPECT_TRUE(anyChanges);
}

TEST_P(PassCases, KeepTheirMeaningOnRandomTapes) {
  std::string fill;
  std::string show;
  for (int offset = -8; offset <= 8; ++offset) {
    fill += fmt::format("read [{}]\n", offset);
    show += fmt::format("write [{0}]\nwrite [{0}] / 251\n", offset);
  }
  Random random(GetParam());
  for (const PassCase& each : casesOf(pass)) {
    std::string text = fill + each.before;
    // Routines stay last.
    text.insert(std::min(text.find("routines {"), text.size()), show);
    for (const unsigned bits : {8, 16, 32, 64}) {
      const ir::Program plain = programOf(text, {bits});
      const ir::Program optimized = afterPass(plain, pass);
      int compared = 0;
      for (int round = 0; round < 40; ++round) {
        std::string input(20, '\0');
        for (char& byte : input)
          byte = static_cast<char>(random.pick({0, 0, 1, 2, 3, random.between(0, 255)}));
        const ir::Execution expected = ir::interpret(plain, input, 20'000);
        if (expected.ending != ir::Ending::Finished)
          continue;
        const ir::Execution actual = ir::interpret(optimized, input, 1'000'000);
        ASSERT_EQ(actual.ending, expected.ending) << each.title << " with " << bits << "-bit cells";
        ASSERT_EQ(actual.output, expected.output) << each.title << " with " << bits << "-bit cells";
        ++compared;
      }
      EXPECT_GT(compared, 0) << each.title << " never ends with " << bits << "-bit cells";
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, PassCases, testing::Range<std::size_t>(0, passes::allPasses().size()),
                         [](const auto& row) {
                           std::string name(passes::allPasses()[row.param].name);
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

} // namespace
} // namespace bfaot::test
