// Z3, loaded when it is first needed and spoken to in SMT-LIB text.
#pragma once

#include <llvm/Support/Error.h>

#include <string>

namespace bfaot::prove {

class Z3 {
public:
  /// Fails with a message that says what to install. BFAOT_Z3 names another library to load.
  static llvm::Expected<std::unique_ptr<Z3>> load();
  ~Z3();

  struct Result {
    std::string printed;
    /// In units of its `rlimit`, which counts work and not time.
    std::uint64_t work;
  };

  /// The commands leave nothing behind for later ones.
  Result run(const std::string& commands);

private:
  Z3() = default;

  void* (*makeContext)(void* configuration) = nullptr;
  void (*deleteContext)(void* context) = nullptr;
  void (*setErrorHandler)(void* context, void* handler) = nullptr;
  const char* (*evaluate)(void* context, const char* commands) = nullptr;
  void* context = nullptr;
  std::uint64_t workSoFar = 0;
  std::uint64_t textSoFar = 0;
};

} // namespace bfaot::prove
