// A dispatch: a block for each arm, and branches between them. No cell stays cached across one.
#include "compiler/backend/function_lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::backend {

void FunctionLowering::jumpTo(std::size_t arm) {
  tape.release();
  armStarts[arm]->addIncoming(tape.address(0), builder.GetInsertBlock());
  builder.CreateBr(armStarts[arm]->getParent());
}

void FunctionLowering::lower(const ir::Dispatch& dispatch, ir::Span span) {
  std::vector<llvm::PHINode*> starts;
  for (std::size_t arm = 0; arm <= dispatch.arms.size(); ++arm) {
    llvm::BasicBlock* block = newBlock(arm < dispatch.arms.size() ? "arm" : "end", span);
    starts.push_back(llvm::IRBuilder<>(block).CreatePHI(builder.getPtrTy(), 2, "pointer"));
  }
  const llvm::SaveAndRestore innermost(armStarts, starts);
  for (const auto& [arm, start] : llvm::enumerate(starts)) {
    jumpTo(arm);
    continueIn(start->getParent());
    tape.repoint(start, 0);
    showPointer();
    if (arm < dispatch.arms.size())
      lowerBlock(dispatch.arms[arm]);
  }
}

void FunctionLowering::lower(const ir::Jump& jump, ir::Span span) {
  const std::size_t end = armStarts.size() - 1;
  // A jump back may go round the loop that would have checked.
  if (context.checksPointer)
    faultUnlessOnTape(tape.address(0), {});
  if (jump.arm.isConstant()) {
    jumpTo(std::min<ir::Value>(jump.arm.number(), end));
  } else {
    llvm::Value* arm = expressions().value(jump.arm);
    tape.release();
    llvm::Value* pointer = tape.address(0);
    const auto reach = [&](std::size_t index) {
      armStarts[index]->addIncoming(pointer, builder.GetInsertBlock());
      return armStarts[index]->getParent();
    };
    llvm::SwitchInst* table = builder.CreateSwitch(arm, reach(end));
    for (std::size_t index = 0; index < end && index <= jump.arm.upperBound(); ++index)
      table->addCase(number(index), reach(index));
  }
  // Whatever follows is still lowered, into a block that nothing reaches.
  continueIn(newBlock("after.jump", span));
}

} // namespace bfaot::backend
