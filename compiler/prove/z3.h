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

  /// What Z3 prints for the commands. They leave nothing behind for later ones.
  std::string run(const std::string& commands);

private:
  Z3() = default;

  void* (*makeContext)(void* configuration) = nullptr;
  void (*deleteContext)(void* context) = nullptr;
  void (*setErrorHandler)(void* context, void* handler) = nullptr;
  const char* (*evaluate)(void* context, const char* commands) = nullptr;
  void* context = nullptr;
};

} // namespace bfaot::prove
