// Has the assembler include the files that runtime/CMakeLists.txt builds.
#include "compiler/backend/embedded_runtime.h"

#include "compiler/backend/embed.h"

#include <llvm/Support/ErrorHandling.h>

#define EMBED(symbol, target)                                                                      \
  BFAOT_EMBED(symbol##Archive, BFAOT_RUNTIME_DIR "/" target "/standalone.a");                      \
  BFAOT_EMBED(symbol##Bitcode, BFAOT_RUNTIME_DIR "/" target "/function.bc")

EMBED(x86, "x86_64-linux-gnu");
EMBED(arm, "aarch64-linux-gnu");
EMBED(riscv, "riscv64-linux-gnu");
EMBED(wasm, "wasm32-wasi");
EMBED(windows, "x86_64-windows-gnu");

namespace bfaot::backend {
namespace {

struct Runtime {
  std::string_view archive;
  std::string_view bitcode;
};

Runtime runtimeOf(const Target& target) {
  if (target.name == "x86_64-linux-gnu")
    return {BFAOT_EMBEDDED(x86Archive), BFAOT_EMBEDDED(x86Bitcode)};
  if (target.name == "aarch64-linux-gnu")
    return {BFAOT_EMBEDDED(armArchive), BFAOT_EMBEDDED(armBitcode)};
  if (target.name == "riscv64-linux-gnu")
    return {BFAOT_EMBEDDED(riscvArchive), BFAOT_EMBEDDED(riscvBitcode)};
  if (target.name == "wasm32-wasi")
    return {BFAOT_EMBEDDED(wasmArchive), BFAOT_EMBEDDED(wasmBitcode)};
  if (target.name == "x86_64-windows-gnu")
    return {BFAOT_EMBEDDED(windowsArchive), BFAOT_EMBEDDED(windowsBitcode)};
  llvm_unreachable("a target has no runtime");
}

} // namespace

std::string_view embeddedRuntime(const Target& target) {
  return runtimeOf(target).archive;
}

std::string_view embeddedFunctionRuntime(const Target& target) {
  return runtimeOf(target).bitcode;
}

} // namespace bfaot::backend
