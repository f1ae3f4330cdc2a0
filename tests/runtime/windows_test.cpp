// Programs for Windows, where they differ from the others. The tests of input and output, the tape
// and the reports have a line for Windows too.
#include "bench/programs/large_program.h"
#include "compiler/frontend/brackets.h"
#include "tests/runtime/child.h"
#include "tests/runtime/executable.h"
#include "tests/support/executables.h"
#include "tests/support/seeds.h"

#include <gmock/gmock.h>

#include <unistd.h>

namespace bfaot::test {
namespace {

using testing::HasSubstr;

/// The low byte of STATUS_CONTROL_C_EXIT, which is all that Wine can pass on.
constexpr int interruptedStatus = 0x3A;

class Windows : public ExecutableTest {
protected:
  /// Runs the script with LLVM's tools in PATH, and the runtime library as $1.
  void build(const std::string& script) const {
    const ProcessResult result =
        runInShell("set -e; PATH=" BFAOT_LLVM_TOOLS_DIR ":" BFAOT_BINARY_DIR ":$PATH; " + script,
                   {BFAOT_BINARY_DIR "/runtime/" + GetParam() + "/standalone.a"});
    ASSERT_EQ(result.status, 0) << result.err;
  }

  /// Links the objects with a C file that stands in for a program, and runs that.
  ProcessResult runWithRuntime(const std::string& code, const std::string& objects = "") const {
    folder.write("host.c", "#include \"runtime/bfaot_runtime.h\"\n"
                           "const struct bfaot_program bfaot_program = {1, 1, 0, 0, \"host\"};\n" +
                               code);
    build("clang --target=" + GetParam() +
          " -I. -I" BFAOT_SOURCE_DIR " -ffreestanding -c host.c; " + "ld.lld -m i386pep host.o " +
          objects + R"( "$1" -o host.exe)");
    return run({underWine(folder.path("host.exe"))});
  }
};
INSTANTIATE_TEST_SUITE_P(Wine, Windows, testing::Values(windowsTarget), targetTestName);

TEST_P(Windows, RunsTheCorpus) {
  if (corpus().empty())
    GTEST_SKIP() << "../shared/corpus is not there";
  for (const bench::Workload& row : corpus())
    if (row.set == "check")
      expectRightOutput(row, buildFor(GetParam()));
}

TEST_P(Windows, RunsGeneratedProgramsAndDialects) {
  Build build = buildFor(GetParam());
  // The check stops an endless program by SIGTERM, which Wine does not pass on.
  build.flags.emplace_back("--unbuffered");
  forEachSeed(16, [&](auto seed) {
    expectRightExecutable(seed, build);
    EXPECT_EQ(checkExecutable(generateDialectCase(seed), build), "") << "seed " << seed;
  });
}

TEST_P(Windows, TranslatesNoByte) {
  const std::string bytes = "a\r\nb\nc\rd\x1a\xff\x1a";
  EXPECT_EQ(compileAndRun(catSource, {"--eof=zero"}, bytes).out, bytes);
  EXPECT_EQ(runInShell(R"(cat | "$@" | cat)", compile(catSource, {"--eof=zero"}), bytes).out,
            bytes);
}

TEST_P(Windows, NeedsOnlyKernel32) {
  compile(",[.[>],]", {"--raw-keys", "--profile"});
  EXPECT_EQ(
      runInShell(R"("$1" -p p | grep 'DLL Name')", {BFAOT_LLVM_TOOLS_DIR "/llvm-objdump"}).out,
      "    DLL Name: kernel32.dll\n");
}

TEST_P(Windows, CommitsOnlyWhatItTouches) {
  // Wine's committed pages count against this limit, which is under a third of the tape.
  const std::string limited = R"(ulimit -d 300000; exec "$@")";
  const std::string far(1 << 21, '>');
  const Arguments flags = {"--cell-bits=64"};
  const ProcessResult sparse = runInShell(limited, compile(",.[" + far + "+]", flags), "a");
  EXPECT_THAT(sparse.err, HasSubstr("(it has cells -8388608 to 134217727)"));

  const ProcessResult dense =
      runInShell(limited, compile(",.[" + far.substr(0, 1 << 16) + "+]", flags), "a");
  EXPECT_EQ(dense.status, 1);
  EXPECT_EQ(dense.out, "a");
  EXPECT_EQ(dense.err, "p.bf: error: there is not enough memory for the tape\n");
}

TEST_P(Windows, ADebuggerSeesNoTrap) {
  compile(",[" + std::string(3 << 20, '>') + ",.,]", {"--eof=zero"});
  build("mv p p.exe; x86_64-w64-mingw32-gcc " BFAOT_SOURCE_DIR
        "/tests/runtime/programs/debugging_host.c -o debugger.exe");
  const ProcessResult result =
      run({.arguments = underWine("debugger.exe"), .input = "ab", .folder = folder.path()});
  EXPECT_EQ(result.out, "b0 traps, status 0");
}

TEST_P(Windows, AScanKeepsItsRegistersAcrossACommit) {
  // Puts -1 three megabytes to the right, and looks for it from cell 0.
  const std::string there(3 << 20, '>');
  const std::string source = there + ",-" + std::string(there.size(), '<') + "+[->+]#";
  EXPECT_THAT(compileAndRun(source, {"--debug-hash"}).err, HasSubstr("pointer 3145728,"));
}

TEST_P(Windows, CtrlCDeliversTheOutputAndTheProfile) {
  const Channel input;
  Channel output;
  Child child(compile(",.,.[]", {"--profile"}), input, output);
  input.send("a");
  ASSERT_EQ(output.receive(1), "a");
  input.send("b");
  child.waitUntilComputing();
  child.signal(SIGINT);
  EXPECT_EQ(output.receive(), "b");
  const ProcessResult result = child.finish();
  EXPECT_EQ(result.status, interruptedStatus);
  EXPECT_THAT(result.err, HasSubstr("profile: 1 of 1 loop ran"));
}

TEST_P(Windows, CtrlCEndsAWaitForInput) {
  const Channel input;
  Channel output;
  Child child(compile("+.,."), input, output);
  ASSERT_EQ(output.receive(1), "\1");
  child.signal(SIGINT);
  EXPECT_EQ(child.finish().status, interruptedStatus);
  EXPECT_EQ(output.receive(), "");
}

TEST_P(Windows, CtrlCDuringAWriteLosesAndRepeatsNothing) {
  const Channel input;
  Channel output;
  Child child(compile("+[>+.<]"), input, output);
  output.waitForBytes();
  child.signal(SIGINT);
  const std::string bytes = output.receive();
  EXPECT_EQ(child.finish().status, interruptedStatus);
  ASSERT_GE(bytes.size(), 1U << 16);
  for (std::size_t index = 0; index < bytes.size(); ++index)
    ASSERT_EQ(bytes[index], static_cast<char>(index + 1)) << index;
}

TEST_P(Windows, CtrlCGivesUpOnAReaderThatTakesNothing) {
  const Channel input;
  Channel output;
  Child child(compile("+[.]"), input, output);
  output.waitForBytes();
  child.signal(SIGINT);
  EXPECT_EQ(child.finish().status, interruptedStatus);
}

TEST_P(Windows, RawKeysArriveWithoutALineAndTheConsoleIsRestored) {
  // host.exe prints the console's mode, as a letter for its lowest bits.
  runWithRuntime(R"(
    #include <stdbool.h>
    #include "runtime/platform/windows.h"
    void bfaot_main(void* origin) {
      uint32_t mode = 0;
      GetConsoleMode(handleOf(StandardInput), &mode);
      bfaot_write('a' + mode % 8);
    })");
  compile("+.,.,.[<]", {"--raw-keys", "--tape-size=1"});
  build("mv p p.exe");
  const Channel terminal(Channel::Kind::Terminal);
  const Channel nothing;
  Channel output;
  Arguments command = underWine("cmd");
  command.insert(command.begin(),
                 {"setsid", "sh", "-c", R"(cd "$1"; shift; exec "$@" /c 'host & p & host' <>"$0")",
                  ttyname(terminal.writeEnd), folder.path()});
  Child child(command, nothing, output);
  ASSERT_EQ(output.receive(2), "h\1");
  for (const std::string key : {"k", "q"}) {
    ASSERT_EQ(write(terminal.readEnd, key.data(), 1), 1);
    EXPECT_EQ(output.receive(1), key);
  }
  EXPECT_EQ(output.receive(1), "h");
  EXPECT_THAT(child.finish().err, HasSubstr("ran off the left end"));
}

TEST_P(Windows, ACrashDeliversTheOutput) {
  const ProcessResult result =
      runWithRuntime("void bfaot_main(void* origin) { bfaot_write('a'); __builtin_trap(); }");
  EXPECT_EQ(result.out, "a");
  // The low byte of STATUS_ILLEGAL_INSTRUCTION.
  EXPECT_EQ(result.status, 0x1D);
}

TEST_P(Windows, ALargeFrameGrowsTheStack) {
  const ProcessResult result = runWithRuntime(R"(
    static int large(int a, int b) { volatile char bytes[500000]; return (bytes[0] = a) + b; }
    void bfaot_main(void* origin) { bfaot_write(large('a', 1)); })");
  EXPECT_EQ(result.out, "b") << result.err;
}

TEST_P(Windows, TheDeepestProgramRuns) {
  const std::string source = "," + std::string(frontend::maxLoopDepth, '[') + ".," +
                             std::string(frontend::maxLoopDepth, ']');
  for (const char* level : {"-O0", "-O2"})
    EXPECT_EQ(compileAndRun(source, {level, "--eof=zero"}, "abc").out, "abc") << level;
}

TEST_P(Windows, ALargeProgramIsTheSameForAnyNumberOfThreadsAndFitsOneObject) {
  const bench::LargeProgram program = bench::generateLargeProgram(150'000);
  EXPECT_EQ(compileAndRun(program.source, {"-g", "-j1"}, program.input).out, program.output);
  const std::string first = folder.read("p");
  compile(program.source, {"-g", "-j3"});
  EXPECT_TRUE(folder.read("p") == first);

  compile(program.source, {"--emit=obj"});
  build(R"(ld.lld -m i386pep p "$1" -o p.exe)");
  EXPECT_EQ(run({underWine(folder.path("p.exe")), program.input}).out, program.output);
}

TEST_P(Windows, AssemblyLinksWithTheLibraryAndHasItsLines) {
  compile(">,[>,]\n<[<]>[>]<[.<]", {"--emit=asm", "-g"});
  build("clang --target=" + GetParam() + R"( -c -x assembler p -o p.o
    ld.lld -m i386pep p.o "$1" -o p.exe; llvm-dwarfdump --debug-line p.exe | grep -q p.bf)");
  EXPECT_EQ(run({underWine(folder.path("p.exe")), "abc"}).out, "cba");
}

TEST_P(Windows, AnExportedFunctionRuns) {
  folder.write("p.bf", ">,[>,]<[<]>[>]<[.<]");
  build("for name in first second; do bfaot --target=" + GetParam() +
        R"( --export=$name --emit=obj p.bf -o $name.o
    bfaot --export=$name --emit=header; done)");
  const ProcessResult result = runWithRuntime(R"(
    #include "first.h"
    #include "second.h"
    static char* unused;
    void* calloc(size_t count, size_t size) { return (unused += count * size) - count * size; }
    void free(void* memory) {}
    static ptrdiff_t get(void* next, unsigned char* bytes, size_t most) {
      return (*bytes = *(*(const char**)next)++) != ' ';
    }
    static int put(void* next, const unsigned char* bytes, size_t count) {
      bfaot_print((const char*)bytes, count);
      return 0;
    }
    void bfaot_main(void* origin) {
      const char* next = "abc de ";
      const struct bfaot_io io = {&next, get, put};
      unused = origin;
      bfaot_write('0' + first(&io));
      bfaot_write('0' + second(&io));
    })",
                                              "first.o second.o");
  EXPECT_EQ(result.out, "cba0ed0") << result.err;
}

} // namespace
} // namespace bfaot::test
