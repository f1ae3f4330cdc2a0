// Runs LLVM's code generator, without the passes that earn nothing on a Brainfuck program.
#pragma once

#include <llvm/Support/CodeGen.h>

#include <string>

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace bfaot::backend {

std::string machineCode(llvm::Module& module, llvm::TargetMachine& machine,
                        llvm::CodeGenFileType kind);

} // namespace bfaot::backend
