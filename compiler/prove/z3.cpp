#include "compiler/prove/z3.h"

#include "compiler/os/interrupt_guard.h"

#include <fmt/core.h>
#include <llvm/ADT/StringRef.h>

#include <dlfcn.h>

namespace bfaot::prove {
namespace {

/// Z3 gets slower with each question that a context has seen, popped or not.
constexpr std::size_t mostTextInContext = 100'000;

void* openLibrary() {
  if (const char* path = std::getenv("BFAOT_Z3"))
    return dlopen(path, RTLD_LAZY);
  void* library = dlopen("libz3.so", RTLD_LAZY);
  return library != nullptr ? library : dlopen("libz3.so.4", RTLD_LAZY);
}

template <class Function> bool find(void* library, const char* name, Function*& function) {
  function = reinterpret_cast<Function*>(dlsym(library, name));
  return function != nullptr;
}

} // namespace

llvm::Expected<std::unique_ptr<Z3>> Z3::load() {
  std::unique_ptr<Z3> z3(new Z3);
  void* library = openLibrary();
  if (library != nullptr && find(library, "Z3_mk_context", z3->makeContext) &&
      find(library, "Z3_del_context", z3->deleteContext) &&
      find(library, "Z3_set_error_handler", z3->setErrorHandler) &&
      find(library, "Z3_eval_smtlib2_string", z3->evaluate))
    return z3;
  return llvm::createStringError(
      fmt::format("--prove needs the Z3 solver's library ({}); install it, on Debian as "
                  "libz3-dev, or name its file in BFAOT_Z3",
                  dlerror()));
}

Z3::~Z3() {
  if (context != nullptr)
    deleteContext(context);
}

Z3::Result Z3::run(const std::string& commands) {
  // To Z3, Ctrl-C only means to give up on the question at hand.
  const os::InterruptGuard guard;
  if (context == nullptr) {
    context = makeContext(nullptr);
    setErrorHandler(context, nullptr);
    evaluate(context, "(set-logic QF_BV)");
    workSoFar = textSoFar = 0;
  }
  std::string printed = evaluate(context, ("(push)" + commands).c_str());
  const std::uint64_t workBefore = workSoFar;
  llvm::StringRef(evaluate(context, "(get-info :rlimit)"))
      .split(' ')
      .second.consumeInteger(10, workSoFar);
  // An assertion that stayed could make a later question look settled.
  textSoFar += commands.size();
  if (*evaluate(context, "(pop)") != '\0' || textSoFar > mostTextInContext)
    deleteContext(std::exchange(context, nullptr));
  return {std::move(printed), workSoFar - workBefore};
}

} // namespace bfaot::prove
