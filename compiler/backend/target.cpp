// The table of targets.
#include "compiler/backend/target.h"

#include <llvm/TargetParser/Triple.h>

#include <array>

namespace bfaot::backend {
namespace {

// runtime/CMakeLists.txt compiles the runtime with the same features.
constexpr std::array<Target, 5> targets{{
    {"x86_64-linux-gnu", "x86_64-unknown-linux-gnu", "x86-64", "", "", ObjectFormat::Elf, true, 16,
     4096},
    {"aarch64-linux-gnu", "aarch64-unknown-linux-gnu", "generic", "+neon", "", ObjectFormat::Elf,
     true, 16},
    {"riscv64-linux-gnu", "riscv64-unknown-linux-gnu", "generic-rv64", "+m,+a,+f,+d,+c", "lp64d",
     ObjectFormat::Elf, true, 0},
    {"wasm32-wasi", "wasm32-unknown-wasip1", "generic", "+simd128,+bulk-memory", "",
     ObjectFormat::Wasm, false, 16, 0, 12},
    {"x86_64-windows-gnu", "x86_64-unknown-windows-gnu", "x86-64", "", "", ObjectFormat::Coff, true,
     16, 4096},
}};

/// Programs use no C library, so it makes no difference which one a triple names.
bool runsOn(const Target& target, const llvm::Triple& triple) {
  const llvm::Triple own{llvm::StringRef(target.llvmTriple)};
  if (triple.getArch() != own.getArch())
    return false;
  if (target.format == ObjectFormat::Wasm)
    return triple.getOSName() == "wasi" || triple.getOSName() == "wasip1";
  if (target.format == ObjectFormat::Coff)
    return triple.isWindowsGNUEnvironment() && triple.isOSBinFormatCOFF();
  return triple.isOSLinux() &&
         (triple.getEnvironmentName().empty() || triple.getEnvironment() == llvm::Triple::GNU ||
          triple.getEnvironment() == llvm::Triple::Musl);
}

} // namespace

llvm::ArrayRef<Target> allTargets() {
  return targets;
}

const Target* findTarget(std::string_view triple) {
  const llvm::Triple parsed(llvm::Triple::normalize(triple));
  for (const Target& target : targets) {
    if (runsOn(target, parsed))
      return &target;
  }
  return nullptr;
}

const Target& hostTarget() {
#if defined(__x86_64__)
  return targets[0];
#elif defined(__aarch64__)
  return targets[1];
#elif defined(__riscv)
  return targets[2];
#else
#error "bfaot runs on x86-64, AArch64 and RISC-V"
#endif
}

} // namespace bfaot::backend
