// The few passes of LLVM's middle end that pay for their time on code that is already in SSA form.
#pragma once

#include <llvm/ADT/ArrayRef.h>

namespace llvm {
class Function;
class TargetMachine;
} // namespace llvm

namespace bfaot::backend {

void runLlvmPasses(llvm::ArrayRef<llvm::Function*> functions, llvm::TargetMachine& machine);

/// For the quick code generator, which would spend time and jumps on blocks that do nothing.
void removeEmptyBlocks(llvm::Function& function);

} // namespace bfaot::backend
