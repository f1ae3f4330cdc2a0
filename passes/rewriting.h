// What most passes need in order to edit blocks.
#pragma once

#include "ir/build.h"
#include "ir/walk.h"
#include "passes/context.h"

namespace bfaot::passes {

/// Visits every block, each after the blocks inside it.
void forEachBlockInsideOut(ir::Block& block, llvm::function_ref<void(ir::Block&)> visit);

/// Visits the blocks of a statement but for a fallback, where more copies of code would not pay.
void forEachUsualBlock(ir::Stmt& stmt, llvm::function_ref<void(ir::Block&)> visit);

/// Visits every statement at any depth, but for those in such code.
void forEachUsualStmt(llvm::ArrayRef<ir::Stmt> code,
                      llvm::function_ref<void(const ir::Stmt&)> visit);

/// Offers every statement where it stands, each after those inside it, and splices in what
/// `replacement` returns. That may move from the statement only if it returns a block.
void replaceStatements(ir::Block& block,
                       llvm::function_ref<std::optional<ir::Block>(ir::Stmt&)> replacement,
                       bool inFallbacksToo = true);

using LoopReplacement = llvm::function_ref<std::optional<ir::Block>(ir::Loop&, ir::Span)>;

/// The same for the loops.
void replaceLoops(ir::Block& block, Context& context, LoopReplacement replacement);

/// The same, but for the loops in fallbacks.
void replaceUsualLoops(ir::Block& block, Context& context, LoopReplacement replacement);

} // namespace bfaot::passes
