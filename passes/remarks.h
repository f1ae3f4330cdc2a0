// Says what became of each loop of the source.
#pragma once

#include "ir/movement.h"
#include "passes/context.h"
#include "passes/pipeline.h"

namespace bfaot::passes {

/// A loop before any pass has run.
struct WrittenLoop {
  ir::Span span;
  /// How far a trip moves the pointer.
  ir::Shift move;
};

/// In source order.
std::vector<WrittenLoop> writtenLoops(const ir::Program& program);

std::vector<Remark> explainLoops(llvm::ArrayRef<WrittenLoop> loops, const ir::Program& optimized,
                                 const Context& context, const Budget* passed);

} // namespace bfaot::passes
