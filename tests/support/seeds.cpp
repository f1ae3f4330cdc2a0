#include "tests/support/seeds.h"

#include <gtest/gtest.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Compiler.h>
#include <llvm/Support/PrettyStackTrace.h>

#include <cinttypes>

namespace bfaot::test {

void forEachSeed(std::uint64_t quickCount, llvm::function_ref<void(std::uint64_t)> test) {
  std::uint64_t first = 0;
  // The sanitizers make the passes over ten times as slow.
  std::uint64_t end = LLVM_ADDRESS_SANITIZER_BUILD ? (quickCount + 15) / 16 : quickCount;
  if (const char* range = std::getenv("BFAOT_SEEDS")) {
    const auto [from, to] = llvm::StringRef(range).split('-');
    ASSERT_FALSE(from.getAsInteger(10, first) || to.getAsInteger(10, end) || first >= end)
        << "BFAOT_SEEDS must be a range such as 0-100000";
  }
  llvm::EnablePrettyStackTrace();
  llvm::setBugReportMsg("");
  for (std::uint64_t seed = first; seed < end && !testing::Test::HasFailure(); ++seed) {
    const llvm::PrettyStackTraceFormat onCrash("seed %" PRIu64, seed);
    test(seed);
  }
}

} // namespace bfaot::test
