// Manifests, folders, command templates and the generator of large programs.
#include "bench/programs/large_program.h"
#include "bench/tool/commands.h"
#include "tests/support/process.h"
#include "tests/support/reference.h"

#include <gmock/gmock.h>
#include <llvm/ADT/StringExtras.h>

#include <set>

namespace bfaot::bench {
namespace {

using testing::HasSubstr;

TEST(Workloads, ComeFromAFolderInOrder) {
  const test::TempFolder folder;
  for (const char* name : {"b.b", "a.bf", "a.in", "a.out", "notes.txt"})
    folder.write(name, name);
  const auto workloads = llvm::cantFail(loadWorkloads(folder.path(), {.cellBits = 16}));
  ASSERT_EQ(workloads.size(), 2U);
  EXPECT_EQ(workloads[0].input, "a.in");
  EXPECT_EQ(workloads[0].expected, "a.out");
  EXPECT_EQ(workloads[1].name, "b");
  EXPECT_EQ(workloads[1].cellBits, 16U);
  EXPECT_FALSE(workloads[1].expected);
}

TEST(Workloads, ComeFromAManifestWithColumnsInAnyOrder) {
  const test::TempFolder folder;
  folder.write("p.b", "");
  folder.write("o", "out");
  const std::string path =
      folder.write("m.tsv", "program\tname\teof\tcell_bits\tinput\texpected\r\n"
                            "p.b\trow\tzero\t32\t-\to\r\n");
  const Workload row = llvm::cantFail(loadWorkloads(path)).at(0);
  EXPECT_EQ(row.name, "row");
  EXPECT_EQ(row.programPath, folder.path("p.b"));
  EXPECT_EQ(row.eof, "zero");
  EXPECT_EQ(row.cellBits, 32U);
  EXPECT_EQ(row.expected, "out");
}

TEST(Workloads, ManifestErrorsNameTheLine) {
  const test::TempFolder folder;
  const auto error = [&](const std::string& row) {
    return llvm::toString(
        loadWorkloads(folder.write("m.tsv", "name\tprogram\tcell_bits\n" + row)).takeError());
  };
  EXPECT_THAT(error("a\ta.b\t9"), HasSubstr("m.tsv:2: 'cell_bits' must be"));
  EXPECT_THAT(error("\na\ta.b"), HasSubstr("m.tsv:3: expected 3 fields"));
  EXPECT_THAT(error("a\ta.b\t8"), HasSubstr("No such file"));
  EXPECT_THAT(error(""), HasSubstr("has no rows"));
}

TEST(Templates, QuotePathsAndPickByDialect) {
  const Workload workload = {.programPath = "it's.b", .cellBits = 32, .eof = "zero"};
  EXPECT_EQ(expandTemplate("x {source} {exe}.c -b{bits} {eof}", workload, "a b"),
            "x 'it'\\''s.b' 'a b'.c -b32 zero");
  EXPECT_EQ(expandTemplate("{bits:|-w|-l|-q} {eof:-n|-z|} ${HOME} {", workload, ""),
            "-l -z ${HOME} {");
}

TEST(LargeProgram, DoesWhatItsGeneratorSays) {
  const LargeProgram program = generateLargeProgram(350'000);
  const test::ReferenceRun run = test::runReference(program.source, program.input, {}, 1ULL << 32);
  EXPECT_EQ(run.fate, test::Fate::Finished);
  EXPECT_EQ(run.output, program.output);
  EXPECT_FALSE(program.output.empty());
}

TEST(LargeProgram, HasTheStatedShape) {
  LargeProgram program = generateLargeProgram(5'000'000);
  EXPECT_NEAR(program.source.size(), 5'000'000, 100'000);
  const auto lines = llvm::split(program.source, '\n');
  EXPECT_GE(std::set(lines.begin(), lines.end()).size(), program.blocks);
  EXPECT_GT(program.blocks, 1500U);
  EXPECT_NEAR(llvm::count(program.source, '['), 55'000, 5'000);
  const auto runs = std::unique(program.source.begin(), program.source.end());
  EXPECT_NEAR(runs - program.source.begin(), 400'000, 40'000);
}

} // namespace
} // namespace bfaot::bench
