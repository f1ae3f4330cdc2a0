// What the compiler does to files: nothing is lost, and nothing is left behind.
#include "tests/driver/driver_fixture.h"

#include <filesystem>

namespace bfaot::driver {
namespace {

using Files = DriverTest;

void expectFailure(const ProcessResult& result, const std::string& message) {
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err, "bfaot: error: " + message + "\n");
}

TEST_F(Files, CompilesSilentlyWithAnEmptyPath) {
  write("my caf\u00e9.bf", copyProgram);
  const ProcessResult result = shell("PATH= \"$0/bfaot\" my*.bf && ./my*[!f]", "abc");
  EXPECT_EQ(result.out, "abc");
  EXPECT_EQ(result.err, "");
  EXPECT_THAT(list(), ElementsAre("my caf\u00e9", "my caf\u00e9.bf"));
}

TEST_F(Files, ReadsAndWritesTheStandardStreams) {
  EXPECT_EQ(bfaot({"-"}, copyProgram).status, 0);
  EXPECT_EQ(bfaot({"-", "-o", "-"}, copyProgram).out, read("a.out"));
  EXPECT_THAT(bfaot({"-"}, "]").err, StartsWith("<stdin>:1:1: error: "));
  shell("echo first > log; bfaot - --emit=ir -o /dev/stdout >> log", copyProgram);
  EXPECT_THAT(read("log"), StartsWith("first\nbfir 1\n"));
}

TEST_F(Files, WritesToDevicesAndThroughLinks) {
  write("p.bf", copyProgram);
  EXPECT_EQ(bfaot({"p.bf", "-o", "/dev/null"}).status, 0);
  EXPECT_TRUE(std::filesystem::is_character_file("/dev/null"));
  EXPECT_EQ(shell("mkdir 100%; ln -s 100%/real link; bfaot p.bf -o link && 100%/real", "x").out,
            "x");
  EXPECT_TRUE(std::filesystem::is_symlink(path("link")));
}

TEST_F(Files, WritesToADescriptorWhereItStands) {
  write("p.bf", copyProgram);
  const std::string text = bfaot({"--emit=ir", "p.bf", "-o", "-"}).out;
  ASSERT_THAT(text, StartsWith("bfir 1\n"));
  shell("ln -s /dev/fd/5 link; ln -s /dev/fd folder");
  for (const std::string path :
       {"/dev/fd/5", "/proc/self/fd/5", "link", "folder/5", "/dev/stderr"}) {
    shell("{ echo first >&5; bfaot --emit=ir p.bf -o " + path + "; echo last >&5; } 5>log 2>&5");
    EXPECT_EQ(read("log"), "first\n" + text + "last\n") << path;
  }
  expectFailure(shell("bfaot p.bf -o /dev/fd/5 5<log"),
                "cannot write '/dev/fd/5': Bad file descriptor");
}

TEST_F(Files, WritesAFileInAClosedFolder) {
  write("p.bf", copyProgram);
  shell("mkdir closed; yes | head -c 99999 > closed/p; chmod 666 closed/p; chmod 555 closed");
  const std::string old = read("closed/p");
  EXPECT_EQ(shellAsUser("prlimit --fsize=512 ./bfaot p.bf -o closed/p").status, 1);
  EXPECT_TRUE(read("closed/p") == old);
  EXPECT_EQ(shellAsUser("./bfaot p.bf -o closed/p").err, "");
  EXPECT_TRUE(read("closed/p") == bfaot({"p.bf", "-o", "-"}).out);
  expectFailure(shellAsUser("./bfaot p.bf -o closed/q"),
                "cannot write 'closed/q': Permission denied");
  shell("chmod 755 closed");
}

TEST_F(Files, WritesAFileThatIsAMountPoint) {
  write("p.bf", copyProgram);
  write("real", "old");
  write("p", "covered");
  const std::string mounted = "unshare -rm sh -c 'mount --bind real p && \"$@\"' sh ";
  if (shell(mounted + "true").status != 0)
    GTEST_SKIP() << "nothing can be mounted here";
  EXPECT_EQ(shell(mounted + "bfaot p.bf && ./real", "abc").out, "abc");
  EXPECT_THAT(list(), ElementsAre("p", "p.bf", "real"));
}

TEST_F(Files, OnlyExecutablesAreExecutable) {
  write("p.bf", copyProgram);
  EXPECT_EQ(shell("umask 027; bfaot p.bf; bfaot --emit=obj p.bf; stat -c %a p p.o").out,
            "750\n640\n");
}

TEST_F(Files, RunLeavesNoFileAndGivesTheProgramsStatus) {
  write("p.bf", ",.<+");
  const ProcessResult result = shell("TMPDIR=$PWD bfaot -w --run --tape-size=1 p.bf", "x");
  EXPECT_EQ(result.out, "x");
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(list(), ElementsAre("p.bf"));
}

TEST_F(Files, ScriptsRunByTheirFirstLine) {
  write("script", std::string("#!/usr/bin/env -S bfaot --run\n") + copyProgram);
  EXPECT_EQ(shell("chmod +x script; ./script", "abc").out, "abc");
}

TEST_F(Files, BadPathsGetOneMessage) {
  write("p.bf", copyProgram);
  expectFailure(bfaot({"none.bf"}), "cannot read 'none.bf': No such file or directory");
  expectFailure(bfaot({"."}), "cannot read '.': Is a directory");
  expectFailure(bfaot({"p.bf", "-o", "."}), "cannot write '.': Is a directory");
  expectFailure(bfaot({"p.bf", "-o", "no/p"}), "cannot write 'no/p': No such file or directory");
  expectFailure(bfaot({"p.bf", "-o", "/dev/full"}),
                "cannot write '/dev/full': No space left on device");
  expectFailure(shell("bfaot --help > /dev/full"),
                "cannot write to standard output: No space left on device");
  expectFailure(bfaot({"p.bf", "-o", "p.bf/p"}), "cannot write 'p.bf/p': Not a directory");
  EXPECT_THAT(list(), ElementsAre("p.bf"));
  expectFailure(shell("ln -s loop loop; bfaot p.bf -o loop"),
                "cannot write 'loop': Too many levels of symbolic links");
}

TEST_F(Files, SourceIsNeverOverwritten) {
  write("p.bf", copyProgram);
  shell("ln p.bf hard; ln -s p.bf p");
  for (const char* command : {"bfaot p.bf -o ./p.bf", "bfaot p.bf -o hard", "bfaot p.bf",
                              "bfaot - -o p.bf < p.bf", "bfaot p.bf -o - >> p.bf"}) {
    const ProcessResult result = shell(command);
    EXPECT_EQ(result.status, 1) << command;
    EXPECT_THAT(result.err, HasSubstr("would overwrite the source"));
  }
  EXPECT_EQ(read("p.bf"), copyProgram);
}

TEST_F(Files, FailureKeepsTheOldOutput) {
  write("out", "old");
  write("bad.bf", "[");
  write("endless.bf", "+[]");
  write("long.bf", std::string(5000, '.'));
  for (const char* command : {"bfaot bad.bf -o out", "bfaot -Werror endless.bf -o out",
                              "ulimit -f 1; bfaot -O0 --emit=ir long.bf -o out"}) {
    EXPECT_EQ(shell(command).status, 1) << command;
    EXPECT_EQ(read("out"), "old");
    EXPECT_THAT(list(), ElementsAre("bad.bf", "endless.bf", "long.bf", "out"));
  }
}

TEST_F(Files, InterruptLeavesTheOldOutputOrAllOfTheNew) {
  std::string source;
  for (int block = 0; block < 300; ++block)
    source += ",[>" + std::string(block, '+') + ".<-]";
  write("p.bf", source);
  const double seconds = bfaot({"p.bf"}).seconds;
  const std::string complete = read("p");
  for (int tenths = 1; tenths <= 10; ++tenths) {
    write("p", "old");
    test::run({.arguments = {BFAOT_COMPILER_PATH, "p.bf"},
               .environment = {{"TMPDIR", path()}},
               .folder = path(),
               .timeoutSeconds = seconds * tenths / 10,
               .stopSignal = tenths % 2 == 0 ? SIGINT : SIGTERM});
    EXPECT_TRUE(read("p") == "old" || read("p") == complete);
    EXPECT_THAT(list(), ElementsAre("p", "p.bf"));
  }
}

} // namespace
} // namespace bfaot::driver
