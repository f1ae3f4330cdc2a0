// Counts steps for --max-steps. Every way round takes some, so a program always stops, and none
// takes more than the trips of the source that it stands for.
#include "compiler/backend/function_lowering.h"

#include "ir/walk.h"
#include "runtime/bfaot_runtime.h"

namespace bfaot::backend {

llvm::Value* FunctionLowering::newVariable(const char* name) {
  llvm::BasicBlock& entry = function->getEntryBlock();
  variables.push_back(
      llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(builder.getInt64Ty(), nullptr, name));
  return variables.back();
}

void FunctionLowering::startCounting() {
  const std::optional<std::uint64_t> limit = context.program.machine.maxSteps;
  if (!limit)
    return;
  stepsShared = context.runtime.stepsLeft(builder);
  if (piece == Partition::root)
    builder.CreateStore(builder.getInt64(*limit), stepsShared);
  stepsLeft = quick ? stepsShared : newVariable("steps");
  copySteps(stepsShared, stepsLeft);
}

void FunctionLowering::copySteps(llvm::Value* from, llvm::Value* to) {
  if (from != to)
    builder.CreateStore(builder.CreateLoad(builder.getInt64Ty(), from, "steps"), to);
}

void FunctionLowering::spend(llvm::Value* steps, ir::Span span) {
  if (stepsLeft == nullptr)
    return;
  llvm::Value* left = builder.CreateLoad(builder.getInt64Ty(), stepsLeft, "steps");
  llvm::Value* difference =
      builder.CreateBinaryIntrinsic(llvm::Intrinsic::usub_with_overflow, left, steps);
  builder.CreateStore(builder.CreateExtractValue(difference, 0), stepsLeft);
  unless(builder.CreateNot(builder.CreateExtractValue(difference, 1)), "out.of.steps", span, [&] {
    stop(BFAOT_OUT_OF_STEPS, "out_of_steps",
         {builder.getInt32(span.first.line), builder.getInt32(span.first.column)});
  });
}

void FunctionLowering::spendOnWalk(llvm::Value* from, llvm::Value* to, ir::Offset stride,
                                   ir::Span span) {
  if (stepsLeft == nullptr)
    return;
  if (stride < 0)
    std::swap(from, to);
  const std::uint64_t bytes = std::abs(stride) * context.program.machine.width.bytes();
  spend(builder.CreateExactUDiv(builder.CreatePtrDiff(builder.getInt8Ty(), to, from),
                                builder.getInt64(bytes), "trips"),
        span);
}

/// The trip of a loop around the repeat may stand for its first trip. An indexed jump is no loop,
/// but it pays for a survey that has walked the same way.
void FunctionLowering::spendOnRepeat(const ir::Repeat& repeat, ir::Span span) {
  if (stepsLeft == nullptr || (ir::isIndexedJump(repeat) && !surveyed))
    return;
  llvm::Value* count = builder.CreateZExt(expressions().value(repeat.count), builder.getInt64Ty());
  spend(builder.CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, count, builder.getInt64(1)), span);
}

/// A jump back to the table may only skip ahead in the source. The source has surely made a trip
/// once such a jump comes from an arm no later than that of the last one.
void FunctionLowering::spendOnJumpBack(ir::Span span) {
  if (stepsLeft == nullptr)
    return;
  llvm::Value* passed = builder.CreateLoad(builder.getInt64Ty(), table.armsPassed, "passed");
  builder.CreateStore(builder.getInt64(table.arm + 1), table.armsPassed);
  spend(builder.CreateZExt(builder.CreateICmpUGT(passed, builder.getInt64(table.arm)),
                           builder.getInt64Ty()),
        span);
}

} // namespace bfaot::backend
