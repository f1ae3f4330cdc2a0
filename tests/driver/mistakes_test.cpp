// Finding mistakes: --check, the -W flags, SARIF, wrong files and repeat counts.
#include "tests/driver/driver_fixture.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/JSON.h>

namespace bfaot::driver {
namespace {

using Mistakes = DriverTest;

constexpr const char* twoKinds = "Stop, here\n+[]";

TEST_F(Mistakes, CheckWarnsOfAllAndWritesNothing) {
  write("p.bf", "One, two, three, four, five, six, seven.");
  for (const char* flag : {"--check", "-fsyntax-only"}) {
    const ProcessResult result = bfaot({flag, "p.bf"});
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(llvm::StringRef(result.err).count("[punctuation]"), 7U);
    EXPECT_EQ(bfaot({flag, "-e", "["}).status, 1);
  }
  EXPECT_EQ(bfaot({"--check", "-c", "-o", "no/folder", "p.bf"}).status, 0);
  EXPECT_THAT(list(), ElementsAre("p.bf"));
}

TEST_F(Mistakes, FlagsChooseWarningsAndErrors) {
  write("p.bf", twoKinds);
  for (const auto& [flags, expected] : {
           std::pair{"", "warning endless-loop 0"},
           {"-Wall", "warning punctuation warning endless-loop 0"},
           {"-Wpunctuation -Wno-endless-loop", "warning punctuation 0"},
           {"-Wno-punctuation -Wall", "warning endless-loop 0"},
           {"-Werror -Wno-endless-loop", "0"},
           {"-Werror=punctuation", "error punctuation warning endless-loop 1"},
           {"-Wall -Werror -Wno-error=punctuation", "warning punctuation error endless-loop 1"},
           {"-Werror=endless-loop -w", "0"},
       })
    EXPECT_EQ(shell("{ bfaot --emit=ir p.bf " + std::string(flags) +
                    " 2>&1; echo $?; } | sed -nE 's/^p.bf:[0-9:]+ ([a-z]+): .*\\[(.*)]$/\\1 \\2/p; "
                    "/^[0-9]$/p' | xargs echo -n")
                  .out,
              expected);
  EXPECT_EQ(bfaot({"-Werror=nope", "p.bf"}).status, 2);
}

/// The value at a path such as `runs/0/tool`, as compact JSON.
std::string at(const ProcessResult& result, llvm::StringRef path) {
  llvm::Expected<llvm::json::Value> log = llvm::json::parse(result.err);
  if (!log)
    return llvm::toString(log.takeError()) + result.err;
  const llvm::json::Value* value = &*log;
  for (const llvm::StringRef step : llvm::split(path, '/')) {
    if (const llvm::json::Array* array = value->getAsArray())
      value = std::stoul(step.str()) < array->size() ? &(*array)[std::stoul(step.str())] : nullptr;
    else
      value = value->getAsObject()->get(step);
    if (value == nullptr)
      return "none";
  }
  std::string text;
  llvm::raw_string_ostream(text) << *value;
  return text;
}

constexpr const char* sarif = "--diagnostics-format=sarif";

TEST_F(Mistakes, SarifHasRangesAndHints) {
  write("a b.bf", twoKinds);
  const ProcessResult result = bfaot({sarif, "--check", "--color=always", "a b.bf"});
  EXPECT_EQ(at(result, "version"), R"("2.1.0")");
  EXPECT_EQ(at(result, "runs/0/results/0/ruleId"), R"("punctuation")");
  EXPECT_EQ(at(result, "runs/0/results/1/level"), R"("warning")");
  EXPECT_EQ(at(result, "runs/0/results/1/locations/0/physicalLocation"),
            R"({"artifactLocation":{"uri":"a%20b.bf"},)"
            R"("region":{"endColumn":4,"endLine":2,"startColumn":2,"startLine":2}})");
  EXPECT_THAT(at(result, "runs/0/results/1/relatedLocations/0/message/text"),
              StartsWith("\"hint: every trip"));
}

TEST_F(Mistakes, SarifJoinsANoteToItsError) {
  const ProcessResult result = bfaot({sarif, "-"}, "+[\n  >[-\n]");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(at(result, "runs/0/results/0/level"), R"("error")");
  EXPECT_EQ(at(result, "runs/0/results/0/relatedLocations/0/physicalLocation/region/startLine"),
            "2");
  EXPECT_EQ(at(result, "runs/0/results/1"), "none");
}

TEST_F(Mistakes, SarifIsAllOfStandardError) {
  EXPECT_EQ(at(bfaot({sarif, "--check", "-e", "+"}), "runs/0/results"), "[]");
  EXPECT_THAT(at(bfaot({"--fast", sarif}), "runs/0/results/0"), HasSubstr("unknown option"));
  EXPECT_THAT(at(bfaot({sarif, "no\xFF.bf"}), "runs/0/results/0"), HasSubstr("cannot read"));
  const ProcessResult result = run(",[->+<]>.", {sarif, "--remarks", "--stats"}, "x");
  EXPECT_EQ(result.out, "x");
  EXPECT_EQ(at(result, "runs/0/results/0/ruleId"), R"("remark")");
  EXPECT_THAT(at(result, "runs/0/invocations/0/toolExecutionNotifications"), HasSubstr("(parse)"));
}

TEST_F(Mistakes, NoOutputOfTheCompilerPassesForASource) {
  write("p.bf", ",[.[-],]");
  for (const std::string flags :
       {"", "-c", "-S", "-S -emit-llvm", "-c -emit-llvm", "--emit=c", "--emit=ir", "--emit=html",
        "--emit=header --export=f", "--target=wasm32-wasi", "--target=x86_64-windows-gnu",
        "-c --target=x86_64-windows-gnu"}) {
    const ProcessResult result = shell("bfaot p.bf -o out " + flags + " && bfaot -c -Werror out");
    EXPECT_EQ(result.status, 1) << flags;
    EXPECT_THAT(result.err, HasSubstr("but is read as Brainfuck")) << flags;
  }
}

TEST_F(Mistakes, CountsRunAndFaultWhereTheyAreWritten) {
  write("p.bpk", ">{100000}+{41}[<{100000}+>{100000}-]<{100000}.");
  for (const char* level : levels) {
    EXPECT_EQ(bfaot({level, "--run", "--run-steps=0", "p.bpk"}).out, "A");
    EXPECT_THAT(run(",+200+50+50", {level, "--counts=after", "--overflow=error"}).err,
                StartsWith("p.bf:1:9: error: overflow"));
    EXPECT_THAT(run(",+200++100", {level, "--counts=after", "--overflow=error"}).err,
                StartsWith("p.bf:1:7: error: overflow"));
    EXPECT_THAT(
        run("1000000000>.", {level, "-w", "--counts=before", "--tape-size=9"}).err,
        StartsWith("p.bf:1:12: error: ran off the right end of the tape at cell 1000000000"));
  }
  EXPECT_EQ(run("+8[>+8<-]>+.", {"--counts=none"}).err, "");
}

} // namespace
} // namespace bfaot::driver
