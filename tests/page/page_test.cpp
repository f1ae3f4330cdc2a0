// What `--emit=html` writes, read without a browser.
#include "compiler/backend/target.h"
#include "compiler/page/ir_listing.h"
#include "tests/support/process.h"

#include <gmock/gmock.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::page {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string textOf(const llvm::json::Value& listing) {
  return listing.getAsObject()->getString("text")->str();
}

TEST(Listing, CountsWhatItLeavesOut) {
  Listing listing(2);
  for (const char* line : {"a", "b", "c", "d", "e"})
    listing.add(line);
  EXPECT_EQ(textOf(listing.toJson()), "a\nb");
  EXPECT_EQ(listing.toJson().getAsObject()->getInteger("linesLeftOut"), 3);
}

TEST(Difference, KeepsOnlyTheLinesNearAChange) {
  const Difference difference = compareIr("a\nb\nc\nd\ne\nf\ng\n", "a\nb\nc\nd\ne\nX\nY\ng\n");
  EXPECT_EQ(textOf(difference.listing.toJson()),
            "⋯ 2 unchanged lines\n  c\n  d\n  e\n- f\n+ X\n+ Y\n  g");
  EXPECT_EQ(difference.linesRemoved, 1);
  EXPECT_EQ(difference.linesAdded, 2);
}

TEST(Difference, TellsBracesApartAndIgnoresIndentation) {
  const Difference difference = compareIr("if a {  @1:1\n  if b {  @1:2\n    c  @1:3\n  }\n}\n",
                                          "if b {  @1:2\n  c  @1:3\n}\n");
  EXPECT_EQ(textOf(difference.listing.toJson()), "- if a {\n  if b {\n    c\n  }\n- }");
}

class PageFile : public testing::Test, public test::TempFolder {
protected:
  llvm::json::Object dataOf(std::vector<std::string> flags) const {
    flags.insert(flags.end(), {"--emit=html", "p.bf"});
    const test::ProcessResult result = bfaot(flags);
    EXPECT_EQ(result.err, "");
    const std::string page = read("p.html");
    const llvm::StringRef json =
        llvm::StringRef(page).split("id=\"data\">").second.split("</script>").first;
    return *llvm::cantFail(llvm::json::parse(json)).getAsObject();
  }
};

std::string instructionsOf(llvm::StringRef assembly) {
  std::string instructions;
  for (const llvm::StringRef line : llvm::split(assembly, '\n'))
    if (line.size() > 1 && line[0] == '\t' && llvm::isAlpha(line[1]))
      instructions += llvm::getToken(line).first.str() + '\n';
  return instructions;
}

TEST_F(PageFile, HasTheInstructionsOfEachTargetWithTheirOrigins) {
  write("p.bf", ",\n[.-]");
  for (const backend::Target& target : backend::allTargets()) {
    SCOPED_TRACE(target.name);
    const std::string flag = "--target=" + std::string(target.name);
    llvm::json::Object data = dataOf({flag});
    const std::string plain = bfaot({flag, "--emit=asm", "-o", "-", "p.bf"}).out;
    ASSERT_NE(instructionsOf(plain), "");
    EXPECT_EQ(instructionsOf(textOf(data["asm"])), instructionsOf(plain));
    const llvm::json::Value dot = llvm::json::Array{2, 2, 2, 2};
    for (const char* pane : {"ir", "llvm", "asm"})
      EXPECT_TRUE(llvm::any_of(*data.getObject(pane)->getArray("origins"), [&](const auto& run) {
        return run.getAsArray()->back() == dot;
      })) << pane;
    EXPECT_THAT(read("p.html"), Not(HasSubstr(path())));
  }
}

TEST_F(PageFile, HasTruePositionsBeyondTheColumnsOfDebugInformation) {
  write("p.bf", std::string(70'000, ' ') + ",[>,]");
  llvm::json::Object data = dataOf({"-O0", "--tape-size=10"});
  EXPECT_THAT(textOf(data["llvm"]), testing::ContainsRegex("@bfaot_check.* i32 1, i32 70004"));
  EXPECT_THAT(textOf(data["asm"]), HasSubstr("70004"));
}

TEST_F(PageFile, IsTheSameForAnyNumberOfThreads) {
  write("p.bf", ",[>,[->+++<]>.<<-]");
  EXPECT_TRUE(dataOf({"-j1"}) == dataOf({"-j4"}));
}

TEST_F(PageFile, SaysHowMuchSourceItLeftOut) {
  write("p.bf", "." + std::string(Listing::mostLinesOfPane, '\n') + "rest");
  EXPECT_EQ(dataOf({}).getObject("source")->getInteger("bytesLeftOut"), 4);
}

} // namespace
} // namespace bfaot::page
