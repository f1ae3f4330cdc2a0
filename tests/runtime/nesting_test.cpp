// The deepest program, on the target whose code generator and host both mind nesting.
#include "compiler/frontend/brackets.h"
#include "tests/runtime/executable.h"

namespace bfaot::test {
namespace {

using Nesting = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Nesting, testing::Values("wasm32-wasi"), targetTestName);

TEST_P(Nesting, DeepestProgramRuns) {
  const std::string source = "," + std::string(frontend::maxLoopDepth, '[') + ".," +
                             std::string(frontend::maxLoopDepth, ']');
  for (const char* level : {"-O0", "-O2"}) {
    const ProcessResult result = compileAndRun(source, {level, "--eof=zero"}, "abc");
    EXPECT_EQ(result.out, "abc") << level << ": " << result.err;
  }
}

} // namespace
} // namespace bfaot::test
