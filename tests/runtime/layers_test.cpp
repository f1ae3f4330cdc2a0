// The runtime's files call each other in one direction only.
#include "tests/support/process.h"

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
        if (line.consume_front("#include \"runtime/"))
          EXPECT_TRUE(below.contains(line.split('.').first.str()))
              << layer << ending << " includes " << line.str();
    }
  }
}

} // namespace
} // namespace bfaot::test
