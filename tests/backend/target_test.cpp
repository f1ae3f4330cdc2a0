// Looking up targets.
#include "compiler/backend/target.h"

#include "compiler/backend/embedded_runtime.h"
#include "tests/support/targets.h"
#include "tests/support/wine.h"

namespace bfaot::backend {
namespace {

std::string_view nameFor(std::string_view triple) {
  const Target* target = findTarget(triple);
  return target ? target->name : "unknown";
}

TEST(Target, EachHasARuntimeAndIsTested) {
  std::vector<std::string> names;
  for (const Target& target : allTargets()) {
    EXPECT_EQ(findTarget(target.name), &target);
    EXPECT_EQ(findTarget(target.llvmTriple), &target);
    EXPECT_TRUE(embeddedRuntime(target).starts_with("!<arch>\n"));
    names.emplace_back(target.name);
  }
  std::vector<std::string> tested = test::allTargets();
  tested.emplace_back(test::windowsTarget);
  EXPECT_EQ(names, tested);
  EXPECT_EQ(hostTarget().name, test::hostTarget());
}

TEST(Target, TakesOtherSpellings) {
  EXPECT_EQ(nameFor("x86_64-pc-linux-gnu"), "x86_64-linux-gnu");
  EXPECT_EQ(nameFor("amd64-linux-musl"), "x86_64-linux-gnu");
  EXPECT_EQ(nameFor("arm64-linux"), "aarch64-linux-gnu");
  EXPECT_EQ(nameFor("wasm32-wasip1"), "wasm32-wasi");
  EXPECT_EQ(nameFor("x86_64-w64-mingw32"), "x86_64-windows-gnu");
}

TEST(Target, RefusesPlatformsThatItsProgramsWouldNotRunOn) {
  for (const char* triple :
       {"", "x86_64", "x86_64-apple-darwin", "x86_64-linux-gnux32", "i686-linux-gnu",
        "aarch64_be-linux-gnu", "wasm32-wasip2", "x86_64-pc-windows-msvc", "i686-windows-gnu"})
    EXPECT_EQ(nameFor(triple), "unknown") << triple;
}

} // namespace
} // namespace bfaot::backend
