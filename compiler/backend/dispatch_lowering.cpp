// A dispatch: a block for each arm, and branches between them. No cell stays cached across one.
#include "compiler/backend/function_lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::backend {

void FunctionLowering::jumpTo(std::size_t arm, ir::Span span) {
  tape.release();
  if (arm <= table.arm)
    spendOnJumpBack(span);
  table.starts[arm]->addIncoming(tape.address(0), builder.GetInsertBlock());
  builder.CreateBr(table.starts[arm]->getParent());
}

void FunctionLowering::lower(const ir::Dispatch& dispatch, ir::Span span) {
  std::vector<llvm::PHINode*> starts;
  for (std::size_t arm = 0; arm <= dispatch.arms.size(); ++arm) {
    llvm::BasicBlock* block = newBlock(arm < dispatch.arms.size() ? "arm" : "end", span);
    starts.push_back(llvm::IRBuilder<>(block).CreatePHI(builder.getPtrTy(), 2, "pointer"));
  }
  const llvm::SaveAndRestore innermost(table, Table{starts});
  if (stepsLeft != nullptr) {
    table.armsPassed = newVariable("passed");
    builder.CreateStore(builder.getInt64(0), table.armsPassed);
  }
  for (const auto& [arm, start] : llvm::enumerate(starts)) {
    tape.release();
    start->addIncoming(tape.address(0), builder.GetInsertBlock());
    builder.CreateBr(start->getParent());
    continueIn(start->getParent());
    table.arm = arm;
    tape.repoint(start, 0);
    showPointer();
    if (arm < dispatch.arms.size())
      lowerBlock(dispatch.arms[arm]);
  }
}

void FunctionLowering::lower(const ir::Jump& jump, ir::Span span) {
  const std::size_t end = table.starts.size() - 1;
  // A jump back may go round the loop that would have checked.
  if (context.checksPointer)
    faultUnlessOnTape(tape.address(0), {});
  if (jump.arm.isConstant()) {
    jumpTo(std::min<ir::Value>(jump.arm.number(), end), span);
  } else {
    llvm::Value* arm = expressions().value(jump.arm);
    tape.release();
    llvm::Value* pointer = tape.address(0);
    llvm::BasicBlock* from = builder.GetInsertBlock();
    const auto reach = [&](std::size_t index) {
      if (stepsLeft == nullptr || index > table.arm) {
        table.starts[index]->addIncoming(pointer, from);
        return table.starts[index]->getParent();
      }
      llvm::BasicBlock* back = newBlock("jump.back", span);
      continueIn(back);
      jumpTo(index, span);
      return back;
    };
    llvm::SwitchInst* cases = builder.CreateSwitch(arm, reach(end));
    for (std::size_t index = 0; index < end && index <= jump.arm.upperBound(); ++index)
      cases->addCase(number(index), reach(index));
  }
  // Whatever follows is still lowered, into a block that nothing reaches.
  continueIn(newBlock("after.jump", span));
}

} // namespace bfaot::backend
