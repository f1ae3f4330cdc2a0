// No flag switches the sharing of repeated code off, and none changes what the program says.
#include "tests/driver/host_fixture.h"

namespace bfaot::driver {
namespace {

using testing::HasSubstr;

/// Line n echoes a byte that is not zero, and ends on cell 2n. It is indented by n % 7 blanks.
class LargePrograms : public HostTest {
protected:
  static constexpr int lines = 300;

  LargePrograms() {
    std::string body = "[>+++[<+>-]<---.";
    for (int pair = 0; pair < 90; ++pair)
      body += ">+<.";
    body += "[-]]";
    std::string source;
    for (int line = 1; line <= lines; ++line)
      source += std::string(line % 7, ' ') + "," + body + ">>\n";
    write("p.bf", source);
    write("input", std::string(lines, 'a'));
    write("high", std::string(199, 'a') + "\xFE");
  }
};

TEST_F(LargePrograms, ShareTheirCodeUnderEveryFlag) {
  for (const char* flag : {"-g", "--tape-size=999", "--export=f", "--overflow=error", "--profile"})
    EXPECT_THAT(bfaot({flag, "-O1", "--emit=ir", "-o-", "p.bf"}).out, HasSubstr("\nroutines {"))
        << flag;
}

TEST_F(LargePrograms, AFaultNamesItsCopy) {
  const std::string offTape = "p.bf:200:8: error: ran off the right end of the tape at cell 399";
  const std::string overflow = "p.bf:200:13: error: overflow: '+' on a cell that holds 255";
  for (const std::string build :
       {"bfaot p.bf -O0 $flag -o p", "bfaot p.bf $flag -o p",
        "bfaot p.bf $flag --emit=obj && cc p.o " BFAOT_RUNTIME_LIBRARY_PATH " -o p",
        "bfaot p.bf $flag --emit=c && cc -std=c11 -Wall -Wextra -pedantic -Werror p.c -o p"}) {
    EXPECT_THAT(shell("flag=--tape-size=399; " + build + " && ./p < input").err, HasSubstr(offTape))
        << build;
    EXPECT_THAT(shell("flag=--overflow=error; " + build + " && ./p < high").err,
                HasSubstr(overflow))
        << build;
  }
}

TEST_F(LargePrograms, TheStepLimitNamesItsCopy) {
  EXPECT_THAT(shell("bfaot -O0 --run --max-steps=20100 p.bf < input").err,
              HasSubstr("p.bf:200:11: error: stopped at the limit of 20100 steps"));
}

TEST_F(LargePrograms, AProfileCountsEachCopy) {
  const ProcessResult result = shell("bfaot --run --profile --eof=zero p.bf < high");
  EXPECT_THAT(result.err, HasSubstr("profile: 600 of 900 loops ran"));
  EXPECT_THAT(result.err, testing::ContainsRegex("source\np.bf:200:382 +1 +254 "));
}

TEST_F(LargePrograms, DebugInfoChangesNoInstruction) {
  expectOutput(R"(
    for flags in -O1 -O2 '-O2 --tape-size=999' '-O2 --profile'; do
      bfaot p.bf $flags -o plain; bfaot p.bf $flags -g -o debug
      for p in plain debug; do llvm-objcopy -O binary -j .text $p $p.text; done
      test -s plain.text; cmp plain.text debug.text
    done)",
               "");
}

TEST_F(LargePrograms, GdbShowsTheCopyAsTheCaller) {
  if (!test::isInstalled("gdb"))
    GTEST_SKIP() << "gdb is not installed";
  const ProcessResult result = shell("bfaot -g --tape-size=399 p.bf && "
                                     "gdb -nx -batch -ex 'run < input > output' -ex bt ./p");
  EXPECT_THAT(result.out, testing::ContainsRegex("#0 [^\n]*p.bf:1\n.*p.bf:200\n"));
}

TEST_F(LargePrograms, ExportsInManyModulesHaveOneSymbolEach) {
  std::string source;
  for (int line = 0; line < 8000; ++line)
    source += ",[" + std::string(1 + (line % 50), '+') + ".[-]]>";
  write("long.bf", source);
  write("main.c", R"(
    #include <stdio.h>
    #include "roomy.h"
    #include "tight.h"
    static ptrdiff_t get(void* user, unsigned char* bytes, size_t most) { return *bytes = 1; }
    static int put(void* sum, const unsigned char* bytes, size_t count) {
      while (count--) *(long*)sum += *bytes++;
      return 0;
    }
    int main(void) {
      long sums[2] = {0};
      int first = roomy(&(struct bfaot_io){sums, get, put});
      int second = tight(&(struct bfaot_io){sums + 1, get, put});
      printf("%d %ld, %d %ld\n", first, sums[0], second, sums[1]);
    })");
  expectOutput(R"(
    bfaot --emit=obj --export=roomy -O1 long.bf -o roomy.o
    bfaot --emit=obj --export=tight -O0 -g --tape-size=5000 long.bf -o tight.o
    for name in roomy tight; do bfaot --emit=header --export=$name; done
    llvm-nm -gj --defined-only roomy.o
    llvm-readelf -n roomy.o | grep -c 'IBT, SHSTK\|BTI, PAC'
    cc -Wl,--fatal-warnings main.c roomy.o tight.o -o main; ./main)",
               "roomy\n1\n0 212000, 3 132500\n");
}

} // namespace
} // namespace bfaot::driver
