// A chain of tests that picks one of many evenly spaced cells, as an indexed access.
#pragma once

#include "passes/analysis/chain.h"

namespace bfaot::passes {

struct IndexedChain {
  /// The access, with a copy of the chain behind its guard.
  ir::Stmt code;
  /// How many statements it stands for.
  std::size_t length;
};

/// `chain` is at the start of `code`. Absent unless all its cases do the same but for one offset.
std::optional<IndexedChain> asIndexedAccess(const Chain& chain, llvm::ArrayRef<ir::Stmt> code,
                                            ir::Width width);

} // namespace bfaot::passes
