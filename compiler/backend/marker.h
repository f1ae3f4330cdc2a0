// Lets a caller find statements again in machine code. It gives each a number, which the line table
// then has as the discriminator of its instructions. The code itself does not change.
#pragma once

#include "ir/program.h"

namespace bfaot::backend {

/// 0 is no mark. The methods are called from as many threads as compile.
class Marker {
public:
  virtual ~Marker() = default;

  virtual std::uint32_t markOf(const ir::Stmt& stmt) = 0;
  /// For the call that runs `code`, in a function that was made from `original`. That is the same
  /// code or a twin. `call` is null unless the code is a routine.
  virtual std::uint32_t markOfCall(const ir::Stmt* call, llvm::ArrayRef<ir::Stmt> code,
                                   llvm::ArrayRef<ir::Stmt> original) = 0;
};

} // namespace bfaot::backend
