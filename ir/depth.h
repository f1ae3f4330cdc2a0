// How deep code nests.
#pragma once

#include "ir/walk.h"

namespace bfaot::ir {

inline std::size_t depthOf(const Block& block) {
  std::size_t deepest = 0;
  for (const Stmt& stmt : block)
    forEachBlock(stmt,
                 [&](const Block& inner) { deepest = std::max(deepest, 1 + depthOf(inner)); });
  return deepest;
}

} // namespace bfaot::ir
