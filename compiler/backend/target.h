// The platforms that bfaot makes programs for.
#pragma once

#include <llvm/ADT/ArrayRef.h>

#include <climits>
#include <cstdint>
#include <string_view>

namespace bfaot::backend {

enum class ObjectFormat : std::uint8_t { Elf, Wasm, Coff };

struct Target {
  /// As `--target` spells it.
  std::string_view name;
  std::string_view llvmTriple;
  /// Every processor of the architecture runs code made for this one.
  std::string_view baselineCpu;
  std::string_view features;
  /// Empty for LLVM's default.
  std::string_view abi;
  ObjectFormat format;
  /// Without guard pages, the generated code checks the pointer itself.
  bool hasGuardPages;
  /// Of the vectors that every processor of the architecture has; 0 if there are none.
  unsigned vectorBytes;
  /// Cells that are a multiple of this apart compete for one set of the first cache; 0 if unknown.
  unsigned cacheWayBytes = 0;
  /// Of the loops in one function. LLVM's WebAssembly back end takes time and memory cubic in it.
  unsigned deepestNest = UINT_MAX;
};

llvm::ArrayRef<Target> allTargets();
/// Also takes other spellings of a known triple. Null if the target is unknown.
const Target* findTarget(std::string_view triple);
const Target& hostTarget();

} // namespace bfaot::backend
