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

std::unique_ptr<llvm::Module> buildModule(llvm::LLVMContext& llvmContext,
                                          llvm::TargetMachine& machine, const ir::Program& program,
                                          const Partition& partition,
                                          llvm::ArrayRef<std::size_t> pieces,
                                          const CodegenOptions& options);

} // namespace bfaot::backend
