// A folder with the files of hosts/, and the programs that they embed.
#pragma once

#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {

class HostTest : public DriverTest {
protected:
  HostTest() {
    write("reverse.bf", ">,[>,]<[.<]");
    write("endless.bf", ",[.]");
    expectOutput("cp " BFAOT_SOURCE_DIR "/tests/driver/hosts/* .", "");
  }

  void expectOutput(const std::string& script, const std::string& output) const {
    const ProcessResult result = shell("set -e; PATH=" BFAOT_LLVM_TOOLS_DIR ":$PATH; " + script);
    EXPECT_EQ(result.status, 0) << script << "\n" << result.err;
    EXPECT_EQ(result.out, output) << script;
  }
};

} // namespace bfaot::driver
