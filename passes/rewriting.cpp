#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

bool isRare(const Stmt& stmt, const Block& block) {
  return isFallback(stmt, block) ||
         (!block.empty() && block.front().is<Heat>() && block.front().as<Heat>()->level == 0);
}

void replaceIn(Block& block, Context& context, LoopReplacement replacement, bool inFallbacksToo) {
  const auto ifLoop = [&](Stmt& stmt) -> std::optional<Block> {
    if (!stmt.is<Loop>())
      return std::nullopt;
    const BudgetWatch watch(context, stmt.span);
    return replacement(*stmt.as<Loop>(), stmt.span);
  };
  replaceStatements(block, ifLoop, inFallbacksToo);
}

} // namespace

void replaceStatements(Block& block, llvm::function_ref<std::optional<Block>(Stmt&)> replacement,
                       bool inFallbacksToo) {
  // Most blocks stay as they are, so the new one is begun at the first replacement.
  std::optional<Block> result;
  for (auto stmt = block.begin(); stmt != block.end(); ++stmt) {
    forEachBlock(*stmt, [&](Block& inner) {
      if (inFallbacksToo || !isRare(*stmt, inner))
        replaceStatements(inner, replacement, inFallbacksToo);
    });
    std::optional<Block> replaced = replacement(*stmt);
    if (replaced && !result)
      result.emplace(std::make_move_iterator(block.begin()), std::make_move_iterator(stmt));
    if (replaced)
      append(*result, std::move(*replaced));
    else if (result)
      result->push_back(std::move(*stmt));
  }
  if (result)
    block = std::move(*result);
}

void forEachBlockInsideOut(Block& block, llvm::function_ref<void(Block&)> visit) {
  for (Stmt& stmt : block)
    forEachBlock(stmt, [&](Block& inner) { forEachBlockInsideOut(inner, visit); });
  visit(block);
}

void forEachUsualBlock(Stmt& stmt, llvm::function_ref<void(Block&)> visit) {
  forEachBlock(stmt, [&](Block& inner) {
    if (!isRare(stmt, inner))
      visit(inner);
  });
}

void forEachUsualStmt(llvm::ArrayRef<Stmt> code, llvm::function_ref<void(const Stmt&)> visit) {
  for (const Stmt& stmt : code) {
    visit(stmt);
    forEachBlock(stmt, [&](const Block& inner) {
      if (!isRare(stmt, inner))
        forEachUsualStmt(inner, visit);
    });
  }
}

void replaceLoops(Block& block, Context& context, LoopReplacement replacement) {
  replaceIn(block, context, replacement, true);
}

void replaceUsualLoops(Block& block, Context& context, LoopReplacement replacement) {
  replaceIn(block, context, replacement, false);
}

} // namespace bfaot::passes
