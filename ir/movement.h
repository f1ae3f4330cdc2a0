// What code does to the pointer.
#pragma once

#include "ir/program.h"

namespace bfaot::ir {

/// How far code moves the pointer, if that is the same on every path through it.
using Shift = std::optional<Offset>;

/// `ofBlock` is asked once about each block of the statement, so a caller can remember answers.
Shift shiftOf(const Stmt& stmt, llvm::function_ref<Shift(const Block&)> ofBlock);
Shift shiftOf(llvm::ArrayRef<Stmt> block);

} // namespace bfaot::ir
