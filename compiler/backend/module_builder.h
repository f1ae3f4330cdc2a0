// Lowers pieces of a program into one LLVM module, and optimizes those that deserve it.
#pragma once

#include "compiler/backend/codegen.h"
#include "compiler/backend/partition.h"

#include <memory>

namespace llvm {
class LLVMContext;
class Module;
class TargetMachine;
} // namespace llvm

namespace bfaot::backend {

/// What is worked out once for the whole program, on the thread whose stack fits its nesting.
struct Plan {
  Plan(const ir::Program& program, const CodegenOptions& options);

  const ir::Program& program;
  const CodegenOptions& options;
  Partition partition;
  std::uint64_t reach;
  unsigned scanTripsPerStep;
  bool remembersRuns;
};

/// Null if it would have more than `mostInstructions`.
std::unique_ptr<llvm::Module> buildModule(llvm::LLVMContext& llvmContext,
                                          llvm::TargetMachine& machine, const Plan& plan,
                                          llvm::ArrayRef<std::size_t> pieces,
                                          std::size_t mostInstructions = SIZE_MAX);

} // namespace bfaot::backend
