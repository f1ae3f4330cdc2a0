// DWARF for one module: source positions, and at -O0 the variables `ptr` and `tape`.
#pragma once

#include "ir/program.h"

#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/IRBuilder.h>

namespace bfaot::backend {

class DebugInfo {
public:
  DebugInfo(llvm::Module& module, const ir::Program& program, bool optimized);

  void beginFunction(llvm::IRBuilder<>& builder, ir::Position position);
  /// Gives the position, and a Marker's mark, to the instructions that follow.
  void setPosition(llvm::IRBuilder<>& builder, ir::Position position, std::uint32_t mark) const;
  /// The slot of the function's variable `ptr`, which the code must keep current.
  llvm::Value* declarePointer(llvm::IRBuilder<>& builder);
  /// The slot of the global variable `tape`, for the address of cell 0.
  llvm::Value* defineTape();
  void finish() { debugBuilder.finalize(); }

private:
  llvm::Module& module;
  llvm::DIBuilder debugBuilder;
  bool optimized;
  llvm::DIFile* file;
  llvm::DICompileUnit* unit;
  llvm::DIType* cellPointerType;
  llvm::DISubprogram* function = nullptr;
};

} // namespace bfaot::backend
