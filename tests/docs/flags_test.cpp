// Every flag in --help is also in the usage page, the manual page and the bash completion.
#include "compiler/frontend/warnings.h"
#include "tests/support/process.h"

#include <gtest/gtest.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

namespace bfaot::test {
namespace {

/// The long form, where there are two.
std::vector<std::string> flagsInHelp(const std::string& tool) {
  const std::string help = run({{tool, "--help"}}).out;
  std::vector<std::string> flags;
  for (const llvm::StringRef line : llvm::split(help, '\n'))
    if (llvm::SmallVector<llvm::StringRef> match;
        llvm::Regex("^  (-.,)?(-[-a-zA-Z]+)").match(line, &match))
      flags.push_back(match[2].str());
  EXPECT_GT(flags.size(), 20U);
  return flags;
}

void expectEveryFlagIn(const std::string& text, const std::string& tool = BFAOT_COMPILER_PATH) {
  for (const std::string& flag : flagsInHelp(tool))
    EXPECT_TRUE(llvm::Regex("(^|[^-a-z])" + flag + "([^-a-z]|error|$)").match(text)) << flag;
}

/// What bash offers for the last of the words.
std::string complete(const std::string& words) {
  const std::string script = R"(PATH="$1:$PATH"; source "$0"; COMP_WORDS=(bfaot )" + words +
                             R"(); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                                _bfaot; echo -n "${COMPREPLY[*]}")";
  const std::string completion = BFAOT_SOURCE_DIR "/docs/bfaot.bash";
  return run({.arguments = {"bash", "-c", script, completion, BFAOT_BINARY_DIR}}).out;
}

TEST(Flags, AreAllInTheUsagePage) {
  expectEveryFlagIn(readFile(BFAOT_SOURCE_DIR "/docs/usage.md"));
}

TEST(Flags, AreAllInTheManualPage) {
  std::string page = readFile(BFAOT_SOURCE_DIR "/docs/bfaot.1");
  std::erase(page, '\\');
  expectEveryFlagIn(page);
}

TEST(Flags, OfTheBenchmarkToolAreAllInItsManualPage) {
  std::string page = readFile(BFAOT_SOURCE_DIR "/docs/bfaot-bench.1");
  std::erase(page, '\\');
  expectEveryFlagIn(page, BFAOT_BENCH_PATH);
}

TEST(Flags, AreAllCompleted) {
  expectEveryFlagIn(complete("-"));
}

TEST(Flags, EveryWarningIsListedAndCompleted) {
  std::string manual = readFile(BFAOT_SOURCE_DIR "/docs/bfaot.1");
  std::erase(manual, '\\');
  const std::string page = readFile(BFAOT_SOURCE_DIR "/docs/debugging.md");
  for (const std::string_view each : frontend::warningNames) {
    const std::string name(each);
    EXPECT_EQ(complete("-Wno-" + name), "-Wno-" + name);
    EXPECT_NE(page.find("| `" + name + "` |"), std::string::npos) << name;
    EXPECT_NE(manual.find(name), std::string::npos) << name;
  }
}

TEST(Flags, HaveTheirValuesCompleted) {
  EXPECT_EQ(complete("--eof = m"), "minus-one");
  EXPECT_EQ(complete("--cell-bits ="), "8 16 32 64");
  EXPECT_EQ(complete("--io ="), "bytes utf8 decimal");
  EXPECT_EQ(complete("--target w"), "wasm32-wasi");
  EXPECT_EQ(complete("--passes = offsets,fol"), "offsets,fold-runs");
}

} // namespace
} // namespace bfaot::test
