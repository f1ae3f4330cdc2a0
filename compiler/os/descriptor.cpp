// Closing and writing.
#include "compiler/os/descriptor.h"

#include <llvm/Support/Error.h>

#include <poll.h>
#include <unistd.h>

namespace bfaot::os {

std::error_code Descriptor::close() {
  if (number >= 0 && ::close(std::exchange(number, -1)) != 0)
    return llvm::errnoAsErrorCode();
  return {};
}

std::error_code writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    if (const ssize_t written = write(descriptor, bytes.data(), bytes.size()); written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return llvm::errnoAsErrorCode();
    }
  }
  return {};
}

} // namespace bfaot::os
