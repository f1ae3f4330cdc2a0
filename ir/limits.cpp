// The large stack that deeply nested IR needs.
#include "ir/limits.h"

#include <llvm/Support/thread.h>

#include <algorithm>
#include <sys/resource.h>

namespace bfaot::ir {

void runOnLargeStack(llvm::function_ref<void()> work) {
  // Only the pages that are touched cost memory, but all count against an address-space limit.
  rlim_t bytes = rlim_t{1} << 30;
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, limit.rlim_cur / 8);
  llvm::thread(std::optional(static_cast<unsigned>(bytes)), work).join();
}

} // namespace bfaot::ir
