// The statements that branch, but for scans, counted walks and dispatch.
#include "compiler/backend/function_lowering.h"

#include "ir/movement.h"
#include "ir/walk.h"
#include "runtime/bfaot_runtime.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::backend {
namespace {

/// Notes the cells that the code's usual path stores to, and returns the pointer at its end.
ir::Offset noteStores(const ir::Block& code, ir::Offset pointer, std::vector<ir::Offset>& stored) {
  for (const ir::Stmt& stmt : code) {
    const ir::Offset start = pointer;
    if (const auto* move = stmt.as<ir::Move>())
      pointer += move->distance;
    else if (stmt.is<ir::Assign>() || stmt.is<ir::Read>())
      ir::forEachOffset(stmt, [&](ir::Offset offset) { stored.push_back(start + offset); });
    ir::forEachBlock(stmt, [&](const ir::Block& inner) {
      if (!ir::isFallback(stmt, inner))
        pointer = noteStores(inner, start, stored);
    });
  }
  return pointer;
}

/// The cells that a trip probably leaves changed, as the next trip addresses them. A wrong guess
/// costs a store and nothing else.
llvm::DenseSet<ir::Offset> changedByTrip(const ir::Block& body) {
  std::vector<ir::Offset> stored;
  const ir::Offset shift = noteStores(body, 0, stored);
  llvm::DenseSet<ir::Offset> changed;
  for (const ir::Offset offset : stored)
    changed.insert(offset - shift);
  return changed;
}

/// A short sweep is bound by the branch back to its start, so it is unrolled. Four copies measured
/// slower than two.
unsigned copiesOf(const ir::Block& body) {
  constexpr std::size_t heaviestUnrolled = 12;
  return ir::asSweep(body) && ir::weight(body) <= heaviestUnrolled ? 2 : 1;
}

llvm::MDNode* nearlyAlways(llvm::LLVMContext& context) {
  return llvm::MDBuilder(context).createBranchWeights(1000, 1);
}

} // namespace

llvm::BasicBlock* FunctionLowering::newBlock(const char* role, ir::Span span) {
  llvm::BasicBlock* block = llvm::BasicBlock::Create(builder.getContext(), "", function);
  namer.name(block, span.first, role);
  return block;
}

/// Moves the block to the end, so that listings read in source order.
void FunctionLowering::continueIn(llvm::BasicBlock* block) {
  if (block != &function->back())
    block->moveAfter(&function->back());
  builder.SetInsertPoint(block);
}

llvm::PHINode* FunctionLowering::loopFrom(llvm::Value* pointer, const char* role, ir::Span span) {
  llvm::BasicBlock* before = builder.GetInsertBlock();
  llvm::BasicBlock* first = newBlock(role, span);
  builder.CreateBr(first);
  continueIn(first);
  llvm::PHINode* current = builder.CreatePHI(builder.getPtrTy(), 2, "at");
  current->addIncoming(pointer, before);
  return current;
}

void FunctionLowering::forgetIfQuick() {
  if (quick)
    tape.release();
}

void FunctionLowering::lower(const ir::Loop& loop, ir::Span span) {
  if (loop.vector)
    if (const auto sweep = ir::asIndependentSweep(loop);
        sweep && cellsPerBlock(sweep->stride) > 0) {
      llvm::Value* start = tape.address(0);
      sweepInVectors(*sweep, loop.offset, span);
      spendOnWalk(start, tape.address(0), sweep->stride, span);
    }
  const std::vector<ir::Offset> held = quick ? std::vector<ir::Offset>() : loop.held;
  llvm::BasicBlock* enter = newBlock("enter", span);
  llvm::BasicBlock* body = newBlock("loop", span);
  llvm::BasicBlock* leave = newBlock("leave", span);
  llvm::BasicBlock* skip = newBlock("skip", span);

  llvm::Value* entered = builder.CreateIsNotNull(tape.load(loop.offset), "nonzero");
  forgetIfQuick();
  builder.CreateCondBr(entered, enter, skip);
  std::vector<TapeCache::Arrival> exits = {{skip, tape.state}};

  continueIn(enter);
  tape.keepOnly(held);
  const auto changed = held.empty() ? llvm::DenseSet<ir::Offset>() : changedByTrip(loop.body);
  body->moveAfter(&function->back());
  const TapeCache::Header header =
      tape.enterLoop(body, [&](ir::Offset offset) { return changed.contains(offset); });
  {
    const llvm::SaveAndRestore deferring(tape.deferStores, !held.empty());
    spend(builder.getInt64(1), span);
    lowerBlock(loop.body);
    const unsigned copies = quick || context.checksPointer ? 1 : copiesOf(loop.body);
    for (unsigned copy = 1; copy < copies; ++copy) {
      llvm::BasicBlock* next = newBlock("loop", span);
      exits.push_back({newBlock("leave", span), {}});
      builder.CreateCondBr(builder.CreateIsNotNull(tape.load(loop.offset), "again"), next,
                           exits.back().block);
      exits.back().state = tape.state;
      continueIn(next);
      spend(builder.getInt64(1), span);
      lowerBlock(loop.body);
    }
  }

  setPosition(span.last);
  const bool moved =
      tape.state.base != header.base || tape.state.displacement != header.state.displacement;
  if (moved && context.checksPointer)
    faultUnlessOnTape(tape.address(loop.offset), {});
  llvm::Value* again = builder.CreateIsNotNull(tape.load(loop.offset), "again");
  if (moved && !held.empty() && needsPacing(ir::shiftOf(loop.body).value_or(0)))
    tape.state.base = paced(tape.state.base, tape.load(loop.offset));
  tape.closeLoop(header);
  builder.CreateCondBr(again, body, leave);
  if (!moved) {
    tape.state.base = header.base->getIncomingValue(0);
    header.base->replaceAllUsesWith(tape.state.base);
    header.base->eraseFromParent();
  }

  continueIn(leave);
  for (TapeCache::Arrival& exit : llvm::reverse(exits)) {
    TapeCache::Arrival current{builder.GetInsertBlock(), tape.state};
    continueIn(exit.block);
    tape.join(std::move(exit), std::move(current), newBlock("end", span));
  }
}

void FunctionLowering::lower(const ir::If& branch, ir::Span span) {
  llvm::BasicBlock* then = newBlock("then", span);
  llvm::BasicBlock* otherwise = newBlock("else", span);
  llvm::BasicBlock* end = newBlock("end", span);

  llvm::Value* holds = expressions().test(branch.condition);
  forgetIfQuick();
  builder.CreateCondBr(holds, then, otherwise,
                       branch.guarded ? nearlyAlways(builder.getContext()) : nullptr);
  const TapeCache::State before = tape.state;
  const auto lowerArm = [&](llvm::BasicBlock* start, const ir::Block& arm) {
    continueIn(start);
    tape.state = before;
    lowerBlock(arm);
    return TapeCache::Arrival{builder.GetInsertBlock(), std::move(tape.state)};
  };
  TapeCache::Arrival taken = lowerArm(then, branch.then);
  TapeCache::Arrival notTaken = lowerArm(otherwise, branch.otherwise);

  setPosition(span.last);
  if (branch.guarded && tape.deferStores)
    tape.catchUp(notTaken, taken.state);
  continueIn(end);
  tape.join(std::move(notTaken), std::move(taken), end);
}

void FunctionLowering::lower(const ir::Check& check, ir::Span span) {
  llvm::Value* cell = tape.address(check.offset);
  // In quick code a branch costs more than a call, and takes much longer to compile.
  if (quick && context.trapsAtFaults && !context.program.machine.ringSize)
    readAnswerOf("check", cell, span.first);
  else if (context.program.profiledLoops)
    recordUse(cell, span);
  else
    faultUnlessOnTape(cell, span.first);
}

void FunctionLowering::readAnswerOf(llvm::StringRef reporter, llvm::Value* cell,
                                    ir::Position position) {
  llvm::CallInst* address = context.runtime.call(
      builder, reporter, builder.getPtrTy(),
      {cell, builder.getInt32(position.line), builder.getInt32(position.column)});
  address->addFnAttr(llvm::Attribute::NoMerge);
  builder.CreateLoad(builder.getInt8Ty(), address, /*isVolatile=*/true);
}

void FunctionLowering::faultUnlessOnTape(llvm::Value* cell, ir::Position position) {
  // A ring has no end, and its guards have kept any jump on the tape.
  if (context.program.machine.ringSize)
    return;
  unless(context.runtime.isOnTape(builder, cell), "off.tape", {position, position}, [&] {
    if (!context.trapsAtFaults) {
      stop(BFAOT_FAULT, "fault",
           {cell, builder.getInt32(position.line), builder.getInt32(position.column)});
      return;
    }
    readAnswerOf("report_fault", cell, position);
    // It is never reached, but LLVM would drop a load that only `unreachable` follows.
    builder.CreateIntrinsic(builder.getVoidTy(), llvm::Intrinsic::trap, {});
    builder.CreateUnreachable();
  });
}

void FunctionLowering::lower(const ir::Overflow& overflow, ir::Span span) {
  llvm::Value* passed =
      builder.CreateZExtOrTrunc(expressions().value(overflow.passed), builder.getInt32Ty());
  llvm::Value* column =
      builder.CreateAdd(builder.CreateMul(passed, builder.getInt32(overflow.spacing)),
                        builder.getInt32(span.first.column), "column");
  stop(BFAOT_FAULT, "overflow",
       {builder.getInt32(overflow.upward ? 1 : 0), builder.getInt32(span.first.line), column});
  // Whatever follows is still lowered, into a block that nothing reaches.
  continueIn(newBlock("after.overflow", span));
}

void FunctionLowering::unless(llvm::Value* holds, const char* role, ir::Span span,
                              llvm::function_ref<void()> otherwise) {
  llvm::BasicBlock* rare = newBlock(role, span);
  llvm::BasicBlock* usual = newBlock("go.on", span);
  builder.CreateCondBr(holds, usual, rare, nearlyAlways(builder.getContext()));
  continueIn(rare);
  otherwise();
  continueIn(usual);
}

void FunctionLowering::stop(int status, llvm::StringRef reporter,
                            llvm::ArrayRef<llvm::Value*> arguments) {
  if (context.runtime.isExported) {
    builder.CreateBr(exitWith(status));
    return;
  }
  llvm::Function* callee =
      context.runtime.call(builder, reporter, builder.getVoidTy(), arguments)->getCalledFunction();
  callee->setDoesNotReturn();
  callee->addFnAttr(llvm::Attribute::Cold);
  builder.CreateUnreachable();
}

llvm::BasicBlock* FunctionLowering::exitWith(int status) {
  llvm::BasicBlock*& exit = exitBlocks[status];
  if (exit != nullptr)
    return exit;
  exit = llvm::BasicBlock::Create(builder.getContext(), "exit", function);
  const llvm::IRBuilderBase::InsertPointGuard guard(builder);
  builder.SetInsertPoint(exit);
  if (status != BFAOT_SUCCESS)
    builder.CreateStore(builder.getInt32(status), context.runtime.status(builder));
  if (piece == Partition::root)
    builder.CreateRetVoid();
  else
    builder.CreateRet(llvm::ConstantPointerNull::get(builder.getPtrTy()));
  return exit;
}

void FunctionLowering::leaveIfStopped() {
  if (!context.runtime.isExported)
    return;
  llvm::Value* status =
      builder.CreateLoad(builder.getInt32Ty(), context.runtime.status(builder), "status");
  unless(builder.CreateIsNull(status), "stopped", {namer.current, namer.current},
         [&] { builder.CreateBr(exitWith(BFAOT_SUCCESS)); });
}

} // namespace bfaot::backend
