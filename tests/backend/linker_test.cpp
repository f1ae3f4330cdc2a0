// The linker's errors, and both ways of handing it files.
#include "compiler/backend/linker.h"

#include "compiler/backend/link_files.h"
#include "tests/support/process.h"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

namespace bfaot::backend {
namespace {

TEST(Linker, ReturnsItsErrorsAndCanRunAgain) {
  for (const Target& target : allTargets()) {
    auto result = linkExecutable(target, {}, false);
    ASSERT_FALSE(result);
    const std::string message = llvm::toString(result.takeError());
    EXPECT_NE(message.find("undefined symbol: bfaot_"), std::string::npos) << message;
  }
}

TEST(LinkFiles, CarryBytesBothWaysAndAreGoneAfterwards) {
  const std::string large(1 << 20, '\0');
  for (const auto withFiles : {withMemoryFiles, withTemporaryFiles}) {
    std::vector<std::string> paths;
    auto result = withFiles({"first", large}, [&](auto inputs, const std::string& output) {
      paths = inputs.vec();
      paths.push_back(output);
      std::ofstream(output) << test::readFile(inputs[1]) << test::readFile(inputs[0]);
      return llvm::Error::success();
    });
    ASSERT_TRUE(static_cast<bool>(result)) << llvm::toString(result.takeError());
    EXPECT_TRUE(*result == large + "first");
    for (const std::string& path : paths)
      EXPECT_FALSE(std::filesystem::exists(path)) << path;
  }
}

} // namespace
} // namespace bfaot::backend
