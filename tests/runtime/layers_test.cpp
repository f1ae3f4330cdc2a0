// The runtime's files call each other in one direction only.
#include "tests/support/process.h"
#include "tests/support/targets.h"
#include "tests/support/wine.h"

#include <gtest/gtest.h>
#include <llvm/ADT/StringExtras.h>

#include <set>

namespace bfaot::test {
namespace {

TEST(Layers, EachFileIncludesOnlyThoseBelowIt) {
  std::set<std::string> below = {"bfaot_runtime", "platform"};
  for (const std::string layer : {"message", "buffers", "stop", "io", "tape", "start"}) {
    below.insert(layer);
    for (const char* ending : {".h", ".c"}) {
      const std::string text = readFile(BFAOT_SOURCE_DIR "/runtime/" + layer + ending);
      for (llvm::StringRef line : llvm::split(text, '\n'))
        if (line.consume_front("#include \"runtime/")) {
          EXPECT_TRUE(below.contains(line.split('.').first.str()))
              << layer << ending << " includes " << line.str();
        }
    }
  }
}

TEST(Layers, NoObjectsUseEachOtherInACircle) {
  std::vector<std::string> targets = allTargets();
  targets.emplace_back(windowsTarget);
  // Only an entry point calls runProgram. tsort fails if it is given a circle.
  const std::string script = R"("$0/llvm-nm" -AP "$1" | awk '
    $2 == "runProgram" { next }
    $3 ~ /^[Uwv]$/ { uses[$1 " " $2]; next }
    $3 ~ /^[A-Z]$/ { home[$2] = $1 }
    END { for (use in uses) { split(use, part); if (part[2] in home) print part[1], home[part[2]] } }
    ' | tsort)";
  for (const std::string& target : targets) {
    const ProcessResult result = run({{"sh", "-c", script, BFAOT_LLVM_TOOLS_DIR,
                                       BFAOT_BINARY_DIR "/runtime/" + target + "/standalone.a"}});
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_LT(result.out.find("start.o"), result.out.find("buffers.o")) << target;
  }
}

} // namespace
} // namespace bfaot::test
