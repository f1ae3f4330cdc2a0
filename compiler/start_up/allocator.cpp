// Linking mimalloc replaces malloc and operator new. This sets it up before LLVM's constructors
// run.
#include <mimalloc.h>

#include <cerrno>
#include <new>

namespace {

/// Built as C, mimalloc knows nothing of the handler, and would abort.
void callNewHandler(int error, void* /*context*/) {
  if (const std::new_handler handler = std::get_new_handler();
      handler != nullptr && error == ENOMEM)
    handler();
}

[[gnu::constructor(101)]] void setUpAllocator() {
  mi_register_error(callNewHandler, nullptr);
  // Huge pages spare most of the faults on a heap that only grows.
  mi_option_enable(mi_option_large_os_pages);
}

} // namespace
