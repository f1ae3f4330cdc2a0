// What profiled programs report. Each timed one spends nearly all of its time in one loop.
#include "tests/support/process.h"
#include "tests/support/targets.h"

#include <gmock/gmock.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::profile {
namespace {

using test::ProcessResult;
using testing::ContainsRegex;
using testing::HasSubstr;

class Profile : public testing::TestWithParam<std::string>, public test::TempFolder {
protected:
  void compile(const std::string& source, std::vector<std::string> flags) const {
    write("p.bf", source);
    flags.insert(flags.end(), {"-w", "p.bf"});
    const ProcessResult result = bfaot(flags);
    ASSERT_EQ(result.status, 0) << result.err;
  }

  ProcessResult run(const std::string& input,
                    const std::string& target = test::hostTarget()) const {
    return test::run(
        {.arguments = test::commandFor(target, path("p")), .input = input, .folder = path()});
  }

  /// The stack with the most samples in the file `stacks`.
  std::string heaviestStack() const {
    std::pair<std::uint64_t, std::string> heaviest;
    const std::string stacks = read("stacks");
    for (const llvm::StringRef line : llvm::split(llvm::StringRef(stacks).rtrim(), '\n')) {
      const auto [stack, count] = line.rsplit(' ');
      heaviest = std::max(heaviest, {std::stoull(count.str()), stack.str()});
    }
    return heaviest.second;
  }
};
INSTANTIATE_TEST_SUITE_P(, Profile, testing::ValuesIn(test::linuxTargets()), test::targetTestName);

TEST_P(Profile, ChargesTheRuntimeToTheLoopThatCallsIt) {
  compile("fill\n,[[->+>+<<]>]\nprint for ever\n+[[.]" + std::string(784, '>') + "]",
          {"--profile=time", "--profile-output=stacks", "--max-steps=30000000",
           "--target=" + GetParam()});
  const ProcessResult result = run("", GetParam());
  EXPECT_EQ(result.status, 4);
  EXPECT_THAT(result.err,
              ContainsRegex("\nprofile: [0-9]+ samples in [0-9]+ ms of processor time.*\n"
                            "position +self +inside +source\n"
                            "p.bf:4:3 +[0-9.]+% +[0-9.]+%  \\[\\.\\]\n"
                            "    comment: print for ever\n"
                            "    remark: stays a loop: it reads or writes\n"));
  EXPECT_THAT(result.err, ContainsRegex("inside them:\n.*\np.bf:4:2 .*%  \\[\\[\\.\\]>×784\\]\n"));
  EXPECT_EQ(heaviestStack(), "p.bf;p.bf:4:2;p.bf:4:3");
}

/// So many copies share one function. Only the one whose input is not zero runs, and writes 50 MB.
TEST_F(Profile, NamesTheCopyOfSharedCodeThatRan) {
  const std::string copy = ",[>-[>-[>-[...-]<-]<-]<-]\n";
  for (const int copies : {100, 6000}) {
    std::string source;
    for (int index = 1; index <= copies; ++index)
      source += "copy " + std::to_string(index) + "\n" + copy;
    compile(source, {"--profile=time", "--profile-output=stacks", "--eof=zero"});
    const std::string report = run(std::string(76, '\0') + '\1').err;
    EXPECT_THAT(report, ContainsRegex("source\np.bf:154:11 .*\n    comment: copy 77\n"
                                      "    remark: stays a loop"));
    EXPECT_EQ(heaviestStack(), "p.bf;p.bf:154:2;p.bf:154:5;p.bf:154:8;p.bf:154:11");
  }
}

TEST_F(Profile, FindsALoopBeyondTheColumnsOfDebugInformation) {
  for (const char* flag : {"-O0", "-g"}) {
    compile(std::string(70'000, ' ') + "+[.]",
            {"--profile=time", "--profile-output=stacks", "--max-steps=30000000", flag});
    run("");
    EXPECT_EQ(heaviestStack(), "p.bf;p.bf:1:70002") << flag;
  }
}

TEST_F(Profile, TakesNoSamplesWhileTheProgramWaits) {
  compile(",.", {"--profile=time"});
  const ProcessResult result =
      test::run({.arguments = {"sh", "-c", "(sleep 0.5; printf a) | ./p"}, .folder = path()});
  EXPECT_EQ(result.out, "a");
  EXPECT_THAT(result.err, ContainsRegex("^profile: [0-9]{1,2} samples? in"));
}

TEST_F(Profile, IsReportedWhenASignalEndsTheProgram) {
  compile(",.[]", {"--profile=time", "--unbuffered"});
  const char* script =
      "printf a | ./p > out & until [ -s out ]; do sleep 0.01; done; kill $!; wait $!";
  const ProcessResult result = test::run({.arguments = {"sh", "-c", script}, .folder = path()});
  EXPECT_EQ(result.status, 128 + SIGTERM);
  EXPECT_THAT(result.err, testing::StartsWith("profile: "));
}

TEST_F(Profile, KeepsTheNameOfTheSourceFromBreakingAStack) {
  write("a;b.bf", "++[-]");
  EXPECT_EQ(bfaot({"--run", "--profile", "--profile-output=-", "a;b.bf"}).out,
            "a_b.bf;a_b.bf:1:3 2\n");
}

TEST_F(Profile, IsRefusedWhereItCannotWork) {
  write("p.bf", "+");
  const auto expectError = [&](std::vector<std::string> flags, int status, const char* text) {
    flags.emplace_back("p.bf");
    const ProcessResult result = bfaot(flags);
    EXPECT_EQ(result.status, status) << text;
    EXPECT_THAT(result.err, HasSubstr(text));
  };
  expectError({"--profile=time", "--target=wasm32-wasi"}, 2, "timer");
  expectError({"--profile=time", "--emit=obj"}, 2, "--emit=exe");
  expectError({"--profile", "--profile-output=stacks", "--target=wasm32-wasi"}, 2, "no files");
  expectError({"--profile=space"}, 2, "counts|time");
  expectError({"--profile-output=stacks"}, 2, "needs --profile");
  expectError({"--profile", "--profile-output=p.bf"}, 1, "would overwrite the source");
}

} // namespace
} // namespace bfaot::profile
