// From IR to what LLVM makes of it. No LLVM code-generation header leaks out through this one.
#pragma once

#include "compiler/backend/marker.h"
#include "compiler/backend/target.h"
#include "ir/program.h"

#include <llvm/Support/Error.h>

#include <functional>
#include <string>
#include <vector>

namespace bfaot::backend {

struct CodegenOptions {
  const Target* target = &hostTarget();
  /// Empty for the target's baseline; "native" for this machine's.
  std::string cpu = {};
  unsigned level = 2;
  bool debugInfo = false;
  /// Someone waits for this one run, so compile time counts as much as run time.
  bool runsOnce = false;
  /// The code may end up in a shared library, and so cannot assume that the runtime lies beside it.
  bool mayBeShared = false;
  /// Unless empty, the program is a function of this name.
  std::string exportName = {};
  /// Unless empty, where a profiled program writes its folded stacks.
  std::string profileOutput = {};
  Marker* marker = nullptr;
  unsigned jobs = 1;
  /// Of a listing: the program's statements and LLVM's instructions, which take about as much
  /// memory.
  std::size_t largestModule = 33'000'000;
  /// Called from any thread, but never from two at once.
  std::function<void(std::size_t done, std::size_t total)> onProgress = {};
};

/// Fails if the target has no such processor.
llvm::Error checkCpu(const Target& target, const std::string& cpu);

/// Whether an object must be made as a listing, since several could not be merged into it.
bool needsOneModule(const ir::Program& program, const CodegenOptions& options);

/// Objects that together hold the program. They are the same bytes for any number of jobs.
llvm::Expected<std::vector<std::string>> emitObjects(const ir::Program& program,
                                                     const CodegenOptions& options);

enum class Listing : std::uint8_t { Object, Assembly, LlvmText, Bitcode };

/// The whole program as one module.
llvm::Expected<std::string> emitListing(const ir::Program& program, Listing kind,
                                        const CodegenOptions& options);

} // namespace bfaot::backend
