// The executables as files, and objects linked against the runtime library.
#include "tests/runtime/executable.h"

namespace bfaot::test {
namespace {

/// Echoes a line backwards, with a scan in each direction.
constexpr std::string_view scanningSource = ">,[>,]<[<]>[>]<[.<]";

using Standalone = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Standalone, testing::ValuesIn(allTargets()), targetTestName);
INSTANTIATE_TEST_SUITE_P(Wine, Standalone, testing::Values(windowsTarget), targetTestName);

TEST_P(Standalone, IsSmall) {
  compile(",[.[-],]");
  EXPECT_LE(folder.read("p").size(), 16U * 1024);
  compile(scanningSource);
  // Windows adds unwind tables, imports and the console's UTF-16 to the three sets of scans.
  EXPECT_LE(folder.read("p").size(), (GetParam() == windowsTarget ? 20U : 16U) * 1024);
}

TEST_P(Standalone, NeedsNoToolsAndNoTemporaryFolder) {
  compile(scanningSource);
  const ProcessResult result =
      run({.arguments = {BFAOT_COMPILER_PATH, "--target=" + GetParam(), "p.bf", "-o", "again"},
           .environment = {{"PATH", ""}, {"TMPDIR", folder.path("missing")}},
           .folder = folder.path()});
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_TRUE(folder.read("again") == folder.read("p"));
  EXPECT_EQ(folder.list(), (Arguments{"again", "p", "p.bf"}));
}

using Baseline = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Baseline, testing::Values("x86_64-linux-gnu"), targetTestName);

TEST_P(Baseline, RunsOnTheOldestProcessor) {
  compile(scanningSource);
  const std::string input = std::string(200, 'a') + "b";
  const ProcessResult result =
      run({.arguments = {"qemu-x86_64", "-cpu", "qemu64", folder.path("p")}, .input = input});
  EXPECT_EQ(result.out, std::string(input.rbegin(), input.rend()));
}

TEST(WasiRunner, ExplainsWrongUse) {
  const TempFolder folder;
  Arguments bare = commandFor("wasm32-wasi", "");
  bare.pop_back();
  const ProcessResult usage = run({.arguments = bare});
  EXPECT_EQ(usage.status, 2);
  EXPECT_TRUE(usage.err.starts_with("usage: ")) << usage.err;
  for (const std::string& path : {folder.path("none"), folder.write("text", "+.")}) {
    const ProcessResult result = run({.arguments = commandFor("wasm32-wasi", path)});
    EXPECT_EQ(result.status, 1);
    EXPECT_TRUE(result.err.starts_with("run_wasi.mjs: error: cannot run '" + path)) << result.err;
    EXPECT_EQ(std::ranges::count(result.err, '\n'), 1) << result.err;
  }
}

using Library = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Library, testing::Values(hostTarget()), targetTestName);

TEST_P(Library, LinksWithAnObjectByCc) {
  const Arguments program = compile(std::string(scanningSource) + "+[-<+]+[<+]", {"--emit=obj"});
  const ProcessResult linked =
      runInShell(R"(mv p p.o && cc p.o "$1" -o p)", {BFAOT_RUNTIME_LIBRARY_PATH});
  ASSERT_EQ(linked.status, 0) << linked.err;
  EXPECT_EQ(linked.err, "");
  const ProcessResult result = run({.arguments = program, .input = "abc"});
  EXPECT_EQ(result.out, "cba");
  EXPECT_EQ(result.status, 3);
}

TEST_P(Library, ObjectGoesIntoASharedLibrary) {
  for (Arguments flags : {Arguments{"-O2"}, {"-O0", "-g"}, {"--profile", "--tape-size=99"}}) {
    flags.emplace_back("--emit=obj");
    compile(scanningSource, flags);
    const ProcessResult result = runInShell(R"(mv p p.o && cc -shared p.o "$1" -o whole.so &&
        cc -shared p.o -o p.so && cc -Wl,--no-as-needed ./p.so "$1" -o p && ./p)",
                                            {BFAOT_RUNTIME_LIBRARY_PATH}, "abc");
    EXPECT_EQ(result.out, "cba") << flags.front() << ": " << result.err;
  }
}

TEST_P(Library, RefusesAProgramForANewerInterface) {
  folder.write("p.c", R"(#include "bfaot_runtime.h"
    const struct bfaot_program bfaot_program = {BFAOT_INTERFACE_VERSION + 1};
    void bfaot_main(void* origin) { bfaot_write('!'); })");
  const ProcessResult result =
      runInShell(R"(cc -I"$1" p.c "$2" -o p && ./p)",
                 {BFAOT_SOURCE_DIR "/runtime", BFAOT_RUNTIME_LIBRARY_PATH});
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "");
  EXPECT_TRUE(result.err.contains("needs version 2 of the bfaot runtime")) << result.err;
}

// The program spells out version 1 of the interface, rather than take it from the header.
TEST_P(Library, RunsAProgramForVersionOne) {
  folder.write("p.c", R"(
    const struct {
      unsigned version, cellBytes;
      unsigned long cells, reach;
      const char* name;
      void* profile;
    } bfaot_program = {1, 2, 5, 0, "old.bf", 0};
    int bfaot_read(void);
    void bfaot_write(unsigned), bfaot_fault(const void*, unsigned, unsigned);
    void bfaot_main(short* origin) {
      bfaot_write(bfaot_read());
      bfaot_fault(origin + 5, 7, 8);
    })");
  const ProcessResult result =
      runInShell(R"(cc p.c "$1" -o p && ./p)", {BFAOT_RUNTIME_LIBRARY_PATH}, "a");
  EXPECT_EQ(result.out, "a");
  EXPECT_EQ(result.err, "old.bf:7:8: error: ran off the right end of the tape at cell 5 "
                        "(it has cells 0 to 4)\n");
}

} // namespace
} // namespace bfaot::test
