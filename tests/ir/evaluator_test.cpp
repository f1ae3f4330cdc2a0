// The evaluator, where generated programs seldom take it. tests/differential has the bulk.
#include "ir/evaluator/evaluator.h"
#include "ir/text/parser.h"

#include <gtest/gtest.h>

namespace bfaot::ir {
namespace {

using Status = Evaluator::Status;

struct Evaluation : Streams {
  explicit Evaluation(const std::string& text, std::uint64_t steps = 1'000'000'000)
      : program(llvm::cantFail(parseProgram("bfir 4\n" + text))), evaluator(program, *this),
        status(evaluator.run(steps)) {}

  bool write(std::string_view bytes) override {
    output += bytes;
    return true;
  }

  std::string output;
  Program program;
  Evaluator evaluator;
  Status status;
};

TEST(Evaluator, StoresThatNeedEachOthersCellsSeeTheOldValues) {
  EXPECT_EQ(
      Evaluation("data [0] = 97 98 99 100\n"
                 "[0] = [1], [1] = [2], [2] = min([0], [3]), [3] = min([0], [3]) + [2] - [1]\n"
                 "write [0]\nwrite [1]\nwrite [2]\nwrite [3]\n")
          .output,
      "bcab");
}

TEST(Evaluator, KeepsCellsAndPlacesWhenItsTapeGrows) {
  const Evaluation run("[0] = 97\nplace &0 = [0] {\nmove 100000000\n[0] = 98\nwrite [0]\n"
                       "goto [0] = &0\n}\nwrite [0]\n");
  EXPECT_EQ(run.output, "ba");
  EXPECT_EQ(run.status, Status::Finished);
}

TEST(Evaluator, ScansToCellsThatThePointerHasNotBeenNear) {
  EXPECT_EQ(Evaluation("[-5000] = 7, [-4999] = 98, [5000] = 7, [5001] = 97\n"
                       "scan [3] by 1 until 7\nwrite [4]\nscan [2] by -1 until 7\nwrite [3]\n")
                .output,
            "ab");
}

TEST(Evaluator, StopsBeforeACellOutOfReach) {
  for (const std::string far :
       {"move 4000000000\n", "move -5000000\n", "[5000000] = 1\n", "data [-5000000] = 1\n",
        "scan [0] by -4096 until 1\n", "scan [0] by -1 until 1\n", "scan [0] by 1 until 1\n",
        "machine cell-bits 64\nrepeat -1 {\nmove 2\n}\n"}) {
    const Evaluation run(far + "write [0]\n");
    EXPECT_EQ(run.status, Status::Stopped) << far;
    EXPECT_EQ(run.output, "") << far;
  }
}

TEST(Evaluator, TrustsASurveyUntilAnExpectationFails) {
  const std::string survey = "survey $0 = blank [0] by 1 limit 5 trusted {\nwrite $0 + 48\n}\n";
  EXPECT_EQ(Evaluation("[2] = 1\n" + survey + "expect [0]\n" + survey).output, "52");
}

TEST(Evaluator, PausesInEveryKindOfEndlessCode) {
  for (const std::string endless :
       {"[0] = 1\nwhile [0] {\n}\n", "dispatch {\njump 0\n}\n", "dispatch {\njump [0]\n}\n",
        "machine cell-bits 64\nrepeat -1 {\n[0] += 1\n}\n"})
    EXPECT_EQ(Evaluation(endless, 1000).status, Status::Paused) << endless;
}

TEST(Evaluator, CountsTheEntriesOfBlocks) {
  const Evaluation run(
      "repeat 7 {\nlet $0 = [0] {\ncall 0\ncall 0\n}\n}\nroutines {\n[0] += 1\n}\n");
  const evaluator::Entries entries = run.evaluator.entries();
  const Block& trip = run.program.body.front().as<Repeat>()->body;
  EXPECT_EQ(entries.lookup(&trip), 7U);
  EXPECT_EQ(entries.lookup(&trip.front().as<Let>()->body), 7U);
  EXPECT_EQ(entries.lookup(&run.program.routines().front()), 14U);
}

} // namespace
} // namespace bfaot::ir
