// Linking mimalloc replaces malloc and operator new. This sets it up before LLVM's constructors
// run.
#include "compiler/driver/out_of_memory.h"

#include <mimalloc.h>

#include <cerrno>
#include <cstdlib>
#include <new>

namespace {

/// Built as C, mimalloc knows nothing of the handler, and would abort.
void callNewHandler(int error, void* /*context*/) {
  if (error != ENOMEM)
    return;
  // The first block of memory is asked for before main.
  if (std::get_new_handler() == nullptr)
    bfaot::driver::exitWhenOutOfMemory(EXIT_FAILURE);
  std::get_new_handler()();
}

[[gnu::constructor(101)]] void setUpAllocator() {
  mi_register_error(callNewHandler, nullptr);
  // Huge pages spare most of the faults on a heap that only grows.
  mi_option_enable(mi_option_large_os_pages);
}

} // namespace
