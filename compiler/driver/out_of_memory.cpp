// LLVM is built without exceptions, so a failed allocation cannot unwind to main. Nothing is left
// to clean up: no file is opened for the output until all of it is in memory.
#include "compiler/driver/out_of_memory.h"

#include "compiler/os/descriptor.h"
#include "ir/limits.h"

#include <llvm/Support/ErrorHandling.h>

#include <array>
#include <csignal>
#include <new>
#include <unistd.h>

namespace bfaot::driver {
namespace {

// A signal handler can reach nothing but globals.
int exitStatus = 0;
struct sigaction actionBefore = {};

[[noreturn]] void exitWith(std::string_view message) {
  std::ignore = os::writeAll(STDERR_FILENO, message);
  _exit(exitStatus);
}

[[noreturn]] void onHeapUsedUp() {
  exitWith("bfaot: error: out of memory\n");
}

void onBadAccess(int signal, siginfo_t* info, void* /*context*/) {
  const bool wasSent = info->si_code <= 0;
  if (!wasSent && ir::isPastLargeStack(info->si_addr))
    exitWith("bfaot: error: out of memory: the program nests too deeply for the stack that fits\n");
  // A real fault comes again when this returns.
  sigaction(signal, &actionBefore, nullptr);
  if (wasSent)
    raise(signal);
}

} // namespace

void exitWhenOutOfMemory(int status) {
  exitStatus = status;
  std::set_new_handler(onHeapUsedUp);
  llvm::install_bad_alloc_error_handler([](void*, const char*, bool) { onHeapUsedUp(); });
  // AddressSanitizer has a signal stack of its own, and reports an overflow itself.
  if (LLVM_ADDRESS_SANITIZER_BUILD)
    return;

  static std::array<char, 1 << 16> signalStack;
  const stack_t stack = {.ss_sp = signalStack.data(), .ss_flags = 0, .ss_size = signalStack.size()};
  sigaltstack(&stack, nullptr);
  struct sigaction action = {};
  action.sa_sigaction = onBadAccess;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &actionBefore);
}

} // namespace bfaot::driver
