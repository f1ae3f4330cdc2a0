// Ctrl-C while Z3, which puts in a handler of its own, works on a proof.
#include "tests/driver/driver_fixture.h"

#include <csignal>

namespace bfaot::driver {
namespace {

class Interrupt : public DriverTest {
protected:
  /// SIGINT comes as soon as the kernel shows a handler for it. `action` is an option of env.
  ProcessResult proveWith(const std::string& action) const {
    write("sum.bf", ",[[->+>+<<]>>[-<<+>>]<<-]>.");
    return shell(R"(
      (while grep -q '^Name:' /proc/$$/status; do
         grep -q '^SigCgt:.*[2367abef]$' /proc/$$/status && grep -q libz3 /proc/$$/maps &&
           kill -INT $$ && exit
       done) >/dev/null 2>&1 &
      exec env )" +
                 action + "=INT bfaot --prove --cell-bits=32 sum.bf");
  }
};

TEST_F(Interrupt, EndsAProof) {
  EXPECT_EQ(proveWith("--default-signal").status, 128 + SIGINT);
  EXPECT_THAT(list(), ElementsAre("sum.bf"));
}

TEST_F(Interrupt, ThatIsIgnoredLeavesAProofAlone) {
  const ProcessResult result = proveWith("--ignore-signal");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, bfaot({"--prove", "--cell-bits=32", "sum.bf"}).err);
}

} // namespace
} // namespace bfaot::driver
