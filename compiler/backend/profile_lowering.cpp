// The counts and the stretch of tape that a profiled program records.
#include "compiler/backend/function_lowering.h"

#include <llvm/IR/MDBuilder.h>

namespace bfaot::backend {

llvm::Value* FunctionLowering::amountOf(const ir::Tally& tally) {
  ExprLowering lowering = expressions();
  const auto wide = [&](const ir::Expr& factor) {
    return builder.CreateZExt(lowering.value(factor), builder.getInt64Ty());
  };
  llvm::Value* amount = wide(tally.amount);
  for (const ir::Expr& factor : tally.times)
    amount = builder.CreateMul(amount, wide(factor));
  return amount;
}

void FunctionLowering::lower(const ir::Tally& tally, ir::Span /*span*/) {
  context.runtime.addToCounter(builder, tally, amountOf(tally));
}

void FunctionLowering::lower(const ir::TallyScan& scan, ir::Span /*span*/) {
  tallySteps(scan.tally, *places.find(scan.from), tape.address(scan.offset), scan.stride);
}

void FunctionLowering::tallySteps(const ir::Tally& tally, llvm::Value* from, llvm::Value* to,
                                  ir::Offset stride) {
  llvm::Value* steps = nullptr;
  if (tally.counter == ir::Tally::Counter::Entries)
    steps = builder.CreateZExt(builder.CreateICmpNE(from, to), builder.getInt64Ty());
  else
    steps = builder.CreateExactSDiv(builder.CreatePtrDiff(cellType, to, from),
                                    builder.getInt64(stride), "steps");
  context.runtime.addToCounter(builder, tally, builder.CreateMul(steps, amountOf(tally)));
}

void FunctionLowering::recordUse(llvm::Value* cell, ir::Span span) {
  llvm::BasicBlock* fresh = newBlock("first.use", span);
  llvm::BasicBlock* used = newBlock("used", span);
  builder.CreateCondBr(context.runtime.isInside(builder, cell), used, fresh,
                       llvm::MDBuilder(builder.getContext()).createLikelyBranchWeights());
  continueIn(fresh);
  faultUnlessOnTape(cell, span.first);
  context.runtime.widenTapeUsed(builder, cell);
  builder.CreateBr(used);
  continueIn(used);
}

} // namespace bfaot::backend
