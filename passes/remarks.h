// Says what became of each loop of the source.
#pragma once

#include "passes/context.h"
#include "passes/pipeline.h"

namespace bfaot::passes {

/// In source order.
std::vector<ir::Span> loopSpans(const ir::Program& program);

/// `loops` are those of the program before the passes ran.
std::vector<Remark> explainLoops(llvm::ArrayRef<ir::Span> loops, const ir::Program& optimized,
                                 const Context& context, bool isHuge);

} // namespace bfaot::passes
