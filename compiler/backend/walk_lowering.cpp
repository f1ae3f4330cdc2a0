// `repeat`: a walk whose length is known when it starts.
#include "compiler/backend/function_lowering.h"

#include <llvm/IR/InlineAsm.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::backend {

llvm::Value* FunctionLowering::stridesAhead(llvm::Value* count, ir::Offset stride) {
  return builder.CreateGEP(cellType, tape.address(0),
                           builder.CreateMul(count, builder.getInt64(stride)), "indexed");
}

/// Loads that run ahead evict each record from its crowded set before its store is made. Waiting
/// for each load was measured to halve the time.
bool FunctionLowering::needsPacing(ir::Offset stride) const {
  return !quick && context.cacheWayBytes != 0 && stride != 0 &&
         std::abs(stride) * context.program.machine.width.bytes() % context.cacheWayBytes == 0;
}

llvm::Value* FunctionLowering::paced(llvm::Value* address, llvm::Value* loaded) {
  llvm::Value* wide = builder.CreateZExt(loaded, builder.getInt64Ty());
  // The empty assembly hides from LLVM that the difference is zero.
  auto* same = llvm::InlineAsm::get(
      llvm::FunctionType::get(wide->getType(), {wide->getType()}, false), "", "=r,0", false);
  return builder.CreateGEP(builder.getInt8Ty(), address,
                           builder.CreateXor(builder.CreateCall(same, {wide}), wide), "paced");
}

void FunctionLowering::lower(const ir::Repeat& repeat, ir::Span span) {
  llvm::Value* count =
      builder.CreateZExt(expressions().value(repeat.count), builder.getInt64Ty(), "count");
  tape.release();
  const std::optional<ir::Sweep> sweep = ir::asSweep(repeat.body);
  // Where the code checks the pointer itself, it must see every step.
  const bool mayLeap = !context.checksPointer;
  if (mayLeap && repeat.body.size() == 1 && repeat.body.front().is<ir::Move>()) {
    tape.repoint(stridesAhead(count, repeat.body.front().as<ir::Move>()->distance), 0);
    // The jump may pass the guard pages.
    if (!context.program.machine.tapeSize)
      faultUnlessOnTape(tape.address(0), {});
  } else if (mayLeap && sweep && sweep->checked.empty() && sweep->isIndependent() &&
             cellsPerBlock(sweep->stride) > 0) {
    repeatInVectors(*sweep, count, span);
    tape.repoint(stridesAhead(count, sweep->stride), 0);
  } else {
    repeatSingly(repeat.body, count, span);
  }
  showPointer();
}

void FunctionLowering::repeatSingly(const ir::Block& body, llvm::Value* count, ir::Span span) {
  const llvm::SaveAndRestore storing(tape.deferStores, false);
  llvm::BasicBlock* trip = newBlock("repeat", span);
  llvm::BasicBlock* end = newBlock("repeat.end", span);
  llvm::IRBuilder<> top(trip);
  llvm::PHINode* pointer = top.CreatePHI(builder.getPtrTy(), 2, "pointer");
  llvm::PHINode* left = top.CreatePHI(count->getType(), 2, "left");
  llvm::PHINode* last = llvm::IRBuilder<>(end).CreatePHI(builder.getPtrTy(), 2, "pointer");
  const auto goOnWith = [&](llvm::Value* trips) {
    llvm::Value* here = tape.address(0);
    pointer->addIncoming(here, builder.GetInsertBlock());
    last->addIncoming(here, builder.GetInsertBlock());
    left->addIncoming(trips, builder.GetInsertBlock());
    builder.CreateCondBr(builder.CreateIsNotNull(trips, "again"), trip, end);
  };

  goOnWith(count);
  continueIn(trip);
  tape.repoint(pointer, 0);
  llvm::Value* loaded = nullptr;
  if (const auto sweep = ir::asSweep(body);
      sweep && !sweep->trip.stores.empty() && needsPacing(sweep->stride))
    loaded = tape.load(sweep->trip.stores.front().offset);
  lowerBlock(body);
  tape.release();
  if (loaded != nullptr)
    tape.repoint(paced(tape.address(0), loaded), 0);
  if (context.checksPointer)
    faultUnlessOnTape(tape.address(0), {});
  goOnWith(builder.CreateSub(left, builder.getInt64(1)));
  continueIn(end);
  tape.repoint(last, 0);
}

} // namespace bfaot::backend
