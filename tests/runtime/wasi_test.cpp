// What a WebAssembly program needs of its host.
#include "tests/runtime/executable.h"

#include <llvm/ADT/StringExtras.h>

namespace bfaot::test {
namespace {

using Wasi = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Wasi, testing::Values("wasm32-wasi"), targetTestName);

TEST_P(Wasi, TheDocsNameEveryFeatureThatAModuleMayUse) {
  compile(",[>,]<[<]>[.>]", {"-g"});
  const std::string features =
      runInShell(R"("$1" p | sed -n '/target_features/,$s/^ *Name: *//p' | tail -n +2)",
                 {BFAOT_LLVM_TOOLS_DIR "/obj2yaml"})
          .out;
  ASSERT_TRUE(features.contains("simd128")) << features;
  const std::string page = readFile(BFAOT_SOURCE_DIR "/docs/targets.md");
  for (const llvm::StringRef feature : llvm::split(llvm::StringRef(features).trim(), '\n'))
    EXPECT_TRUE(page.contains("`" + feature.str() + "`")) << feature.str();
}

} // namespace
} // namespace bfaot::test
