// Source positions in debug information, as gdb and LLVM's tools see them.
#include "tests/driver/driver_fixture.h"

#include <llvm/ADT/StringExtras.h>

namespace bfaot::driver {
namespace {

using testing::ContainsRegex;

constexpr const char* multiplyProgram = "+++\n"
                                        "[\n"
                                        "  >+++++\n"
                                        "  <-\n"
                                        "]\n"
                                        "a comment\n"
                                        ">>,\n"
                                        "<.\n";

class Gdb : public DriverTest {
protected:
  void SetUp() override {
    if (!test::isInstalled("gdb"))
      GTEST_SKIP() << "gdb is not installed";
    write("p.bf", multiplyProgram);
  }

  std::string debug(const std::string& flags, const std::vector<std::string>& commands) const {
    write("commands", llvm::join(commands, "\n"));
    const ProcessResult result =
        shell("bfaot -g -o p " + flags + " && gdb -nx -batch -x commands ./p 2>&1");
    EXPECT_EQ(result.status, 0) << result.out << result.err;
    return result.out;
  }
};

TEST_F(Gdb, BreaksOnALineAndPrintsCellsOfEveryWidth) {
  for (const std::string bits : {"8", "16", "32", "64"}) {
    const std::string log = debug("-O0 p.bf --cell-bits=" + bits,
                                  {"break p.bf:4", "run", "continue", "print ptr - tape",
                                   "print/d *ptr", "print/d tape[0]@3"});
    EXPECT_THAT(log, HasSubstr("4\t  <-\n$1 = 1\n$2 = 10\n$3 = {2, 10, 0}\n"));
  }
}

TEST_F(Gdb, StepsThroughTheSource) {
  const std::string log =
      debug("-O0 p.bf", {"break p.bf:1", "run", "next", "next", "next", "until 7", "next"});
  EXPECT_THAT(log,
              ContainsRegex("1\t\\+\\+\\+\n2\t\\[\n3\t  >\\+{5}\n4\t  <-\n.*7\t>>,\n8\t<\\.\n"));
}

TEST_F(Gdb, BreaksOnALineOfOptimizedCode) {
  for (const std::string level : levels)
    EXPECT_THAT(debug(level + " p.bf", {"break p.bf:7", "run"}), HasSubstr("7\t>>,\n")) << level;
}

TEST_F(Gdb, FindsItsWayInAProgramOfManyFunctions) {
  std::string source;
  for (int line = 0; line < 3000; ++line)
    source += "+>\n";
  write("long.bf", source);
  EXPECT_THAT(debug("-O0 long.bf", {"break long.bf:2500", "run", "print ptr - tape"}),
              HasSubstr("2500\t+>\n$1 = 2499\n"));
}

TEST_F(Gdb, BreaksInOok) {
  write("p.ook", "Ook. Ook.\nOok. Ook.\nOok! Ook.\n");
  EXPECT_THAT(debug("-O0 p.ook", {"break p.ook:2", "run", "print/d *ptr"}),
              HasSubstr("2\tOok. Ook.\n$1 = 1\n"));
}

TEST_F(Gdb, UnwindsFromTheRuntimeToTheSource) {
  write("off.bf", ",\n+[<+]");
  for (const std::string level : {"-O0", "-O2"}) {
    EXPECT_THAT(debug(level + " p.bf", {"catch syscall read", "run", "backtrace"}),
                ContainsRegex("bfaot_main \\(\\) at p.bf:7\n.* in runProgram"));
    EXPECT_THAT(debug(level + " off.bf", {"break platformWrite", "run", "continue", "backtrace"}),
                ContainsRegex("<signal handler called>\n.* at off.bf:2\n"));
  }
}

TEST_F(Gdb, StopsAtATapeFaultOnItsLine) {
  write("off.bf", ",>,[.>,]\n<[-]\n+[<+]\n>>>>>>>>>.");
  for (const std::string level : {"-O0", "-O2"}) {
    for (const std::string tape : {"", " --tape-size=9"}) {
      const std::string log =
          debug(level + tape + " -w off.bf", {"run < /dev/null", "frame", "continue"});
      EXPECT_THAT(log, ContainsRegex("#0 [^\n]* at off.bf:3\n.*exited with code 03")) << tape;
      EXPECT_EQ(llvm::StringRef(log).count("ran off the left end"), 1U);
      EXPECT_EQ(llvm::StringRef(log).count("--tape-size"), tape.empty() ? 1U : 0U);
      EXPECT_EQ(shell("./p").status, 3);
    }
  }
}

using Listings = DriverTest;

TEST_F(Listings, AssembleWithGnuAs) {
  write("my \"p\".bf", ">,[>,]<[<]>[.>]");
  for (const std::string flags : {"-O0", "-O2", "-O0 -g", "-O2 -g", "-g --profile --tape-size=9"}) {
    const ProcessResult result =
        shell("bfaot --emit=asm my*.bf -o p.s " + flags +
                  " && as --fatal-warnings p.s -o p.o && cc p.o " BFAOT_RUNTIME_LIBRARY_PATH
                  " -o p && ./p",
              "abc");
    EXPECT_EQ(result.out, "abc") << flags << ": " << result.err;
  }
}

TEST_F(Listings, StartWithACommandThatLinksThem) {
  write("my 'p'.bf", ">,[>,]<[<]>[.>]");
  for (const std::string flags : {"-O0 -g", "-O2"}) {
    const ProcessResult result =
        shell("PATH=" BFAOT_LLVM_TOOLS_DIR ":$PATH; bfaot -S -emit-llvm my*.bf " + flags +
                  " && sed -n '1s/^; Link with: //p' my*.ll | sh && \"./my 'p'\"",
              "abc");
    EXPECT_EQ(result.out, "abc");
    EXPECT_EQ(result.err, "");
  }
}

TEST_F(Listings, ForOtherTargetsStartWithACommandThatLinksThem) {
  write("p.bf", ">,[>,]<[<]>[.>]");
  for (const std::string target :
       {"aarch64-linux-gnu", "riscv64-linux-gnu", "wasm32-wasi", "x86_64-windows-gnu"}) {
    const ProcessResult result =
        shell("PATH=" BFAOT_LLVM_TOOLS_DIR ":$PATH; bfaot --emit=llvm p.bf --target=" + target +
              " && sed -n '1s/^; Link with: //p' p.ll | sh");
    EXPECT_EQ(result.status, 0) << target;
    EXPECT_EQ(result.err, "");
  }
  EXPECT_THAT(list(), ElementsAre("p", "p.bf", "p.exe", "p.ll", "p.wasm"));
}

TEST_F(Listings, CarryPositionsOnlyWhenAsked) {
  write("p.bf", multiplyProgram);
  for (const char* level : levels) {
    EXPECT_THAT(bfaot({level, "-g", "--emit=llvm", "-o-", "p.bf"}).out,
                HasSubstr("!DILocation(line: 7, column: 3"));
    EXPECT_THAT(bfaot({level, "-g", "--emit=asm", "-o-", "p.bf"}).out,
                ContainsRegex("\\.loc\t[0-9]+ 7 3"));
  }
  EXPECT_THAT(bfaot({"--emit=llvm", "-o-", "p.bf"}).out,
              testing::AllOf(HasSubstr("@bfaot_main"), Not(HasSubstr("!DILocation"))));
}

TEST_F(Listings, PassLlvmsVerifier) {
  write("p.bf", std::string(multiplyProgram) + ",[[>]#,[->+<]>.]");
  for (const std::string level : levels) {
    for (const char* flags :
         {"--emit=llvm", "--emit=bc -g", "--emit=llvm -g --profile --debug-hash --tape-size=99"}) {
      const ProcessResult result =
          shell("bfaot -w p.bf -o out " + level + " " + flags +
                " && " BFAOT_LLVM_TOOLS_DIR "/opt -passes=verify -disable-output out");
      EXPECT_EQ(result.status, 0) << level << " " << flags;
      EXPECT_EQ(result.err, "");
    }
  }
}

} // namespace
} // namespace bfaot::driver
