// Checks the invariants that program.h states and the bounds of limits.h.
#pragma once

#include "ir/program.h"

#include <llvm/Support/Error.h>

namespace bfaot::ir {

/// Describes the first problem, with the statement that has it.
llvm::Error verify(const Program& program);

/// Checks one statement that belongs to `program`, without the blocks inside it.
llvm::Error verifyStatement(const Stmt& stmt, const Program& program);

} // namespace bfaot::ir
