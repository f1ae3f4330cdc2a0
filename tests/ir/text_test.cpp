// The IR's text form: what is printed parses back, and what is malformed gets a position.
#include "ir/limits.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "ir/walk.h"
#include "tests/support/process.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace bfaot::ir {
namespace {

std::string reprint(std::string_view text) {
  llvm::Expected<Program> program = parseProgram(text);
  return program ? toString(*program) : llvm::toString(program.takeError());
}

std::string reprintBlock(std::string_view text, unsigned bits = 8) {
  llvm::Expected<Block> block = parseBlock(text, {bits});
  return block ? toString(*block, {bits}) : llvm::toString(block.takeError());
}

std::string repeat(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t count = 0; count < times; ++count)
    result += text;
  return result;
}

Expr randomExpr(std::mt19937_64& random, Width width, int depth) {
  const auto operand = [&] { return randomExpr(random, width, depth - 1); };
  const auto number = [&] { return width.wrap(random() % 2 == 0 ? random() : random() % 5 - 2); };
  if (depth == 0)
    return random() % 4 == 0 ? constant(width, number())
                             : cell(width, static_cast<Offset>(random() % 5) - 2);
  const Expr a = operand();
  const Expr b = operand();
  const std::array choices = {a + b,
                              a - b,
                              a * number(),
                              a * b,
                              isZero(a),
                              isNonZero(a),
                              less(a, b),
                              min(a, b),
                              divide(a, b),
                              remainder(a, b),
                              select(a, b, operand()),
                              lookup(a, {number(), 1, number()}),
                              a + inside(width, 1)};
  return choices[random() % choices.size()];
}

TEST(IrText, SampleWithEveryStatementRoundTrips) {
  std::set<std::size_t> kinds;
  for (const std::string name : {"version2.bfir", "version3.bfir", "version4.bfir"}) {
    const std::string text = test::readFile(BFAOT_SOURCE_DIR "/tests/ir/" + name);
    EXPECT_EQ(reprint(text), text);
    forEachStmt(llvm::cantFail(parseProgram(text)).body,
                [&](const Stmt& stmt) { kinds.insert(stmt.node.index()); });
  }
  EXPECT_EQ(kinds.size(), std::variant_size_v<AnyKind>);
}

TEST(IrText, ShiftsStayWithinTheSitesAndTheProfile) {
  const auto problem = [](const std::string& calls) {
    const std::string text =
        reprint("bfir 4\nprofile {\n0 \"\"\n1 \"\"\n2 \"\"\n}\nsites {\n1: 1 2\n}\n" + calls +
                "\nroutines {\ntally 0 trips += 1\n} routine 1 {\n"
                "call 0 loops +1\n}\n");
    return text.starts_with("bfir") ? "" : text.substr(text.find(' ') + 1);
  };
  EXPECT_EQ(problem("call 1 sites +2 loops +1"), "");
  EXPECT_EQ(problem("call 1 loops +2"), "a call shifts to a loop that the profile does not list");
  EXPECT_EQ(problem("call 1 sites +3"), "a call shifts by more sites than are listed");
  EXPECT_EQ(reprint("bfir 4\nsites {\n2: 5 4\n}\n"),
            "3:6: sites must start at line 1 or later and must not run backwards");
}

TEST(IrText, VersionOneIsReadWithADetourAsAPlaceAndAGoto) {
  const std::string text = test::readFile(BFAOT_SOURCE_DIR "/tests/ir/version1.bfir");
  const std::size_t version = text.find('\n');
  EXPECT_EQ(reprint(text), "bfir 2" + text.substr(version, text.find("detour") - version) +
                               "place &0 = [0] {\n"
                               "  scan [0] by 9\n"
                               "  scan [1] by -2 until -1 mark -1 probes 4\n"
                               "  goto [0] = &0\n"
                               "}\n");
  EXPECT_EQ(reprint("bfir 2\ndetour {\n}"), "2:1: expected a statement");
  EXPECT_EQ(reprint("bfir 1\ndetour {\n} else {\n}"), "3:3: expected the end of the line");
}

TEST(IrText, ExpressionsPrintAsTheyAreUsuallyWritten) {
  for (const std::string line :
       {"[2] += [0] * [1]", "[0] -= 1", "[0] -= 2 * [1]", "[0] += [1] - [2]", "[0] = 5 - [0]",
        "[0] = 255", "[0] = -[1]", "[0] = [1] == 5", "[0] = [1] != 0", "[0] += [1] >= [2]",
        "[0] += 3 * ([1] / 10)", "[0] = [1] / ([2] + 1)", "[0] = [1] % 10 + 48",
        "[0] = min([1], [2])", "[0] = lookup([1], 7, 2, 9)"})
    EXPECT_EQ(reprintBlock(line), line + "\n");
  EXPECT_EQ(reprintBlock("[0] = 65535", 16), "[0] = -1\n");
}

TEST(IrText, RandomExpressionsRoundTrip) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 2000; ++round) {
    const Width width = {8U << (round % 4)};
    const Store store = {0, randomExpr(random, width, 1 + round % 3)};
    const std::string text = toString(store);
    llvm::Expected<Block> block = parseBlock(text, width);
    ASSERT_TRUE(static_cast<bool>(block)) << text << llvm::toString(block.takeError());
    const Store& parsed = block->front().as<Assign>()->stores.front();
    ASSERT_TRUE(parsed == store) << text << " came back as " << toString(parsed);
  }
}

TEST(IrText, TakesCommentsAnyLineEndAndStoresInAnyOrder) {
  EXPECT_EQ(reprintBlock("// first\r\n\r\n\t[1]=2 ,[0]=[1]>[2] // second\rmove 1"),
            "[0] = [2] < [1], [1] = 2\nmove 1\n");
}

TEST(IrText, OnlyTheVersionLineIsRequired) {
  EXPECT_EQ(reprint("bfir 1\nmove 1"),
            "bfir 1\nmachine cell-bits 8, eof unchanged\nsource \"\"\n\nmove 1\n");
}

TEST(IrText, BadHeadersAreLocated) {
  EXPECT_EQ(reprint(""), "1:1: expected 'bfir 4', the first line of IR text");
  EXPECT_EQ(reprint("bfir 5\n"),
            "1:6: this is version 5 of the IR text, and this compiler reads versions 1 to 4");
  EXPECT_EQ(reprint("bfir 0\n"),
            "1:6: this is version 0 of the IR text, and this compiler reads versions 1 to 4");
  EXPECT_EQ(reprint("bfir 1\nmachine cell-bits 0\n[0] = 1"),
            "2:9: cells must have from 1 to 64 bits");
  EXPECT_EQ(reprint("bfir 1\nmachine tape-size 0"), "2:9: the tape must have from 1 to 2^40 cells");
  EXPECT_EQ(reprint("bfir 1\nprofile {\n1 \"\"\n}"), "3:1: expected loop number 0");
}

TEST(IrText, BadStatementsAreLocated) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"move 1\nmoves 1", "2:1: expected a statement"},
      {"move 1 2", "1:8: expected the end of the line"},
      {"[0] = ", "1:7: expected an expression"},
      {"[0] = (1", "1:9: expected ')'"},
      {"[0] = 256", "1:7: this number is too large: the limit here is 255"},
      {"move 99999999999999999999", "1:6: this number is too large: the limit here is 4294967296"},
      {"[0] = 1, [0] = 2", "1:1: the cells of an assignment must differ and ascend"},
      {"  scan [0] by 0", "1:3: a scan's stride must not be 0"},
      {"data [0] =", "1:1: data must hold at least one value"},
      {"tally 0 trips += 1", "1:1: a tally names a loop that the profile does not list"},
      {"print \"abc\nmove 1", "1:7: this string has no closing quote"},
      {R"(print "\x4")", R"(1:8: unknown escape: strings have \n, \t, \", \\ and \xHH)"},
      {"move 1\nwhile [0] {\nmove 1", "2:1: this block has no closing '}'"},
      {"}", "1:1: this '}' has no matching '{'"},
      {"repeat 2 {\n} else {\n}", "2:3: expected the end of the line"},
      {"let 0 = 1 {\n}", "1:5: expected '$'"},
      {"let $0 = 1 {\n}\nwrite $0", "3:1: no value has this name here"},
      {"survey $0 = blank [0] by 0 limit 1 {\n}", "1:1: a survey's stride must not be 0"},
      {"survey $0 = blank [0] by 1 {\n}", "1:28: expected 'limit'"},
      {"place &0 = [0] {\n goto [0] = &1\n}", "2:2: no place has this name here"},
      {"dispatch {\n} arm 2 {\n}", "2:7: expected arm number 1"},
      {"dispatch {\n} arm 1 {", "1:1: this block has no closing '}'"},
      {"dispatch {\nrepeat 2 {\njump 0\n}\n}",
       "3:1: a jump must stand in a dispatch, with only ifs and whiles between them"},
      {"heat 65", "1:1: a heat is above 64"},
  };
  for (const auto& [text, message] : cases)
    EXPECT_EQ(reprintBlock(text), message);
}

TEST(IrText, EveryPrefixOfAProgramParsesOrFailsWithAPosition) {
  for (const std::string name :
       {"version1.bfir", "version2.bfir", "version3.bfir", "version4.bfir"}) {
    const std::string text = test::readFile(BFAOT_SOURCE_DIR "/tests/ir/" + name);
    for (std::size_t length = 0; length < text.size(); ++length) {
      const std::string result = reprint(text.substr(0, length));
      EXPECT_TRUE(result.starts_with("bfir ") || std::isdigit(result.front())) << result;
    }
  }
}

TEST(IrText, DeepestNestRoundTripsInLinearSpace) {
  runOnLargeStack([] {
    const std::string text =
        reprintBlock(repeat("while [0] {\n", maxBlockDepth) + repeat("}\n", maxBlockDepth));
    EXPECT_TRUE(text.starts_with("while"));
    EXPECT_LT(text.size(), 200 * maxBlockDepth);
    EXPECT_TRUE(reprintBlock(text) == text);
    EXPECT_EQ(reprintBlock(repeat("dispatch {\n", maxBlockDepth + 1)),
              "50001:1: blocks nest more than 50000 deep");
  });
}

TEST(IrText, ExpressionsAreBoundedInDepthAndSize) {
  runOnLargeStack([] {
    EXPECT_EQ(reprintBlock("write " + repeat("(", 100'000)),
              "1:1007: this expression nests more than 1000 deep");
    EXPECT_TRUE(reprintBlock("write [0]" + repeat(" / [1]", 100'000))
                    .ends_with("this expression has more than 16384 parts"));
  });
}

} // namespace
} // namespace bfaot::ir
