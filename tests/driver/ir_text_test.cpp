// IR that is written by hand means the same at every level.
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

using HandWrittenIr = DriverTest;

TEST_F(HandWrittenIr, KeepsTheCheckOfACellThatWasStoredUnchecked) {
  for (const std::string statements :
       {"read [2]\nwhile [2] {\ncheck [2] @7:8\n[2] = 0\n}\n",
        "read [1]\nread [2]\nread [3]\nwhile [1] {\nmove 1\ncheck [1] @7:8\n}\n"}) {
    write("p.bfir", "bfir 1\nmachine tape-size 2\n" + statements);
    for (const char* level : levels) {
      const ProcessResult result = bfaot({level, "--run", "--run-steps=0", "p.bfir"}, "abc");
      EXPECT_EQ(result.status, 3) << level << "\n" << statements;
      EXPECT_THAT(result.err,
                  StartsWith("p.bfir:7:8: error: ran off the right end of the tape at cell 2 "));
    }
  }
}

} // namespace
} // namespace bfaot::driver
