// Has the assembler include the archives that runtime/CMakeLists.txt builds.
#include "compiler/backend/embedded_runtime.h"

#include <llvm/Support/ErrorHandling.h>

#define EMBED(symbol, target)                                                                      \
  asm(".pushsection .rodata\n" #symbol "Begin:\n"                                                  \
      ".incbin \"" BFAOT_RUNTIME_DIR "/" target "/standalone.a\"\n" #symbol "End:\n"               \
      ".popsection");                                                                              \
  extern "C" [[gnu::visibility("hidden")]] const char symbol##Begin[], symbol##End[]

EMBED(x86Runtime, "x86_64-linux-gnu");
EMBED(armRuntime, "aarch64-linux-gnu");
EMBED(riscvRuntime, "riscv64-linux-gnu");
EMBED(wasmRuntime, "wasm32-wasi");

namespace bfaot::backend {

std::string_view embeddedRuntime(const Target& target) {
  if (target.name == "x86_64-linux-gnu")
    return {x86RuntimeBegin, x86RuntimeEnd};
  if (target.name == "aarch64-linux-gnu")
    return {armRuntimeBegin, armRuntimeEnd};
  if (target.name == "riscv64-linux-gnu")
    return {riscvRuntimeBegin, riscvRuntimeEnd};
  if (target.name == "wasm32-wasi")
    return {wasmRuntimeBegin, wasmRuntimeEnd};
  llvm_unreachable("a target has no runtime");
}

} // namespace bfaot::backend
