// LLVM's code generator, set up for a target and a processor.
#pragma once

#include "compiler/backend/codegen.h"
#include "compiler/backend/partition.h"

#include <llvm/Target/TargetMachine.h>

namespace bfaot::backend {

/// The processor in `options` must have passed checkCpu.
std::unique_ptr<llvm::TargetMachine> makeTargetMachine(const CodegenOptions& options,
                                                       Effort effort);

} // namespace bfaot::backend
