// The large stack that deeply nested IR needs. It takes no thread, since there may be none to
// spare.
#include "ir/limits.h"

#include <llvm/Support/Compiler.h>
#include <llvm/Support/ErrorHandling.h>
#include <llvm/Support/SaveAndRestore.h>
#include <llvm/Support/thread.h>

#include <algorithm>
#include <csignal>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

namespace bfaot::ir {
namespace {

constexpr std::size_t largestStack = std::size_t{1} << 30;
constexpr std::size_t smallestStack = std::size_t{2} << 20;
/// Larger than any frame, so that none steps over it.
constexpr std::size_t guardBytes = std::size_t{1} << 20;

struct Stack {
  /// Starts with the guard.
  char* memory = nullptr;
  std::size_t size = 0;
  llvm::function_ref<void()> work = {};
};

thread_local Stack current;

/// Only the pages that are touched cost memory, but all count against an address-space limit.
/// Marked as a stack, they do not count against the limit on data.
Stack reserveStack() {
  std::size_t size = largestStack;
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    size = std::clamp<rlim_t>(limit.rlim_cur / 8 / guardBytes * guardBytes, smallestStack, size);
  for (; size >= smallestStack; size /= 2) {
    void* memory =
        mmap(nullptr, size, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK | MAP_GROWSDOWN, -1, 0);
    if (memory != MAP_FAILED) {
      mprotect(memory, guardBytes, PROT_NONE);
      return {static_cast<char*>(memory), size};
    }
  }
  llvm::report_bad_alloc_error("no room for a stack");
}

/// Signals go to the thread that works, as if there were no other.
void runOnThread(llvm::function_ref<void()> work) {
  llvm::thread worker(std::optional<unsigned>(largestStack), work);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  worker.join();
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

} // namespace

void runOnLargeStack(llvm::function_ref<void()> work) {
  // AddressSanitizer cannot follow a switch of stacks.
  if (LLVM_ADDRESS_SANITIZER_BUILD) {
    runOnThread(work);
    return;
  }
  const llvm::SaveAndRestore outer(current, reserveStack());
  current.work = work;
  ucontext_t caller = {};
  ucontext_t callee = {};
  getcontext(&callee);
  callee.uc_stack = {.ss_sp = current.memory, .ss_flags = 0, .ss_size = current.size};
  callee.uc_link = &caller;
  makecontext(&callee, [] { current.work(); }, 0);
  swapcontext(&caller, &callee);
  munmap(current.memory, current.size);
}

bool isPastLargeStack(const void* address) {
  const std::uintptr_t distance =
      reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(current.memory);
  return current.memory != nullptr && distance < guardBytes;
}

} // namespace bfaot::ir
