// bfaot-bench among odd files, descriptors and signals.
#include "bench/tool/results_json.h"
#include "tests/support/process.h"

#include <gmock/gmock.h>

#include <filesystem>

namespace bfaot::bench {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class BenchSurroundings : public testing::Test, public test::TempFolder {
protected:
  BenchSurroundings() {
    write("p.b", ",.");
    write("p.in", "B");
    write("p.out", "B");
  }

  /// In the script, `$bench` is the tool, set to run each contender once.
  ProcessResult shell(const std::string& script) const {
    return test::run(
        {.arguments = {"bash", "-c", "PATH=$0:$PATH; bench='bfaot-bench --runs=1'; " + script,
                       BFAOT_BINARY_DIR},
         .folder = path()});
  }

  static void expectAllOk(const std::string& json) {
    auto results = parseResults(json);
    ASSERT_TRUE(static_cast<bool>(results)) << llvm::toString(results.takeError());
    for (const Measurement& each : results->programs.at(0).measurements)
      EXPECT_EQ(each.status, Status::Ok) << each.detail;
  }
};

TEST_F(BenchSurroundings, ReportsGoThroughLinksFifosAndDescriptors) {
  const ProcessResult result =
      shell("mkdir 100%; ln -s 100%/real link; mkfifo fifo; cat fifo > got & echo first > log;"
            "TMPDIR=100% $bench --levels=0 p.b --json=link --svg=fifo --markdown=/dev/stdout >> log"
            " && wait");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_TRUE(std::filesystem::is_symlink(path("link")));
  expectAllOk(read("100%/real"));
  EXPECT_THAT(read("got"), StartsWith("<svg"));
  EXPECT_THAT(read("log"), StartsWith("first\n## Measurements"));
}

TEST_F(BenchSurroundings, BadReportPathsAreFoundBeforeMeasuring) {
  for (const std::string report :
       {"--json=.", "--svg=p.b/r", "--markdown=/dev/fd/99", "--json=p.b", ">&-"}) {
    const ProcessResult result = shell("$bench p.b " + report);
    EXPECT_EQ(result.status, 1) << report;
    EXPECT_THAT(result.err, StartsWith("bfaot-bench: error: ")) << report;
  }
  EXPECT_EQ(read("p.b"), ",.");
}

TEST_F(BenchSurroundings, MeasuresHoweverItWasStarted) {
  write("-x.b", ",.");
  for (const char* script :
       {"$bench --json=- --rival=a=cat p.b <&- 2>&-",
        "trap '' CHLD; exec $bench --json=- --rival=a=cat p.b",
        "$bench --json=- '--rival=a=head -c0 {source} && head -c1 /dev/zero' -- -x.b"}) {
    SCOPED_TRACE(script);
    expectAllOk(shell(script).out);
  }
  EXPECT_THAT(shell("trap '' CHLD; exec $bench '--rival=a=cat; exit 7' p.b").out,
              HasSubstr("exit status 7"));
}

TEST_F(BenchSurroundings, RunThatWasSuspendedIsMadeAgain) {
  // The first time, the rival has the process stopped, and continues it once it is.
  write("rival", R"sh(printf x >> log
    if [ "$(cat log)" = x ]; then
      (kill -$1 $2; until grep -q 'State:.T' /proc/$2/status; do :; done; kill -CONT $2) &
      wait
    fi
    cat)sh");
  for (const std::string whom : {"STOP $PPID", "STOP $$"}) {
    write("log", "");
    expectAllOk(shell("$bench --json=- '--rival=a=exec sh rival " + whom + "' p.b").out);
    EXPECT_EQ(read("log"), "xx") << whom;
  }
}

TEST_F(BenchSurroundings, SuspendingItSuspendsWhatItRuns) {
  const ProcessResult result = shell(R"sh(set -m
    mkfifo go
    $bench --json=r '--rival=a=[ -e id ] || { echo $$ > id; read word < go; }; cat' p.b &
    tool=$!
    until [ -s id ]; do sleep 0.01; done
    kill -TSTP $tool
    for id in $tool $(cat id); do
      while ! grep -q 'State:.T' /proc/$id/status; do [ -e /proc/$id ] || exit 9; done
    done 2> /dev/null
    kill -CONT $tool; echo > go
    until [ -s r ]; do sleep 0.01; done)sh");
  EXPECT_EQ(result.status, 0) << result.err;
  expectAllOk(read("r"));
}

TEST_F(BenchSurroundings, SignalsLeaveNoProcessAndNoFile) {
  std::filesystem::create_directory(path("tmp"));
  for (const std::string signal : {"INT", "TERM", "HUP", "QUIT"}) {
    // The reader sees the FIFO's end only once the rival's child is gone.
    const ProcessResult result = shell("rm -f fifo; mkfifo fifo; cat fifo & TMPDIR=tmp $bench p.b "
                                       "'--rival=a=exec 3> fifo; sleep 200 & kill -" +
                                       signal + " $PPID; wait'; echo $?; wait");
    EXPECT_FALSE(result.timedOut) << signal;
    EXPECT_EQ(result.out, "130\n") << signal;
    EXPECT_TRUE(std::filesystem::is_empty(path("tmp"))) << signal;
  }
}

} // namespace
} // namespace bfaot::bench
