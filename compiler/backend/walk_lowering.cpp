// The walks whose length is known when they start: `repeat` and `survey`.
#include "compiler/backend/function_lowering.h"
#include "compiler/backend/reach.h"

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

void FunctionLowering::lower(const ir::Survey& survey, ir::Span span) {
  llvm::Value* limit =
      builder.CreateZExt(expressions().value(survey.limit), builder.getInt64Ty(), "limit");
  if (!survey.onTape.empty())
    for (const ir::Offset end : {survey.onTape.low, survey.onTape.high})
      limit = builder.CreateBinaryIntrinsic(
          llvm::Intrinsic::umin, limit,
          context.runtime.stridesInside(builder, tape.address(end), survey.stride));
  tape.writeBackAll();
  llvm::Value* count = survey.cells.empty() ? limit : surveyInVectors(survey, limit, span);
  if (count == nullptr)
    count = surveySingly(survey, surveyInGroups(survey, limit, span), limit, span);
  locals.give(survey.name, builder.CreateTrunc(count, cellType, "blank"));
  lowerBlock(survey.body);
  locals.takeBack();
}

/// The cells are covered with wide loads. Those that want the same bytes share one mask.
llvm::Value* FunctionLowering::areBlank(llvm::Value* record, const std::set<ir::Offset>& cells) {
  constexpr unsigned loadBytes = 16;
  const ir::Offset cellBytes = context.program.machine.width.bytes();
  llvm::Type* type = llvm::FixedVectorType::get(builder.getInt64Ty(), loadBytes / 8);
  std::map<std::array<std::uint8_t, loadBytes>, llvm::Value*> loadedByMask;
  for (auto cell = cells.begin(); cell != cells.end();) {
    const ir::Offset first = *cell;
    std::array<std::uint8_t, loadBytes> mask = {};
    for (; cell != cells.end() && (*cell - first) * cellBytes < loadBytes; ++cell)
      std::fill_n(mask.begin() + ((*cell - first) * cellBytes), cellBytes, UINT8_MAX);
    llvm::Value* bytes = builder.CreateAlignedLoad(
        type, builder.CreateGEP(cellType, record, builder.getInt64(first)), llvm::Align(1));
    llvm::Value*& loaded = loadedByMask[mask];
    loaded = loaded != nullptr ? builder.CreateOr(loaded, bytes) : bytes;
  }
  llvm::Value* any = llvm::Constant::getNullValue(type);
  for (const auto& [mask, loaded] : loadedByMask) {
    llvm::Value* wanted = llvm::ConstantDataVector::get(builder.getContext(), llvm::ArrayRef(mask));
    any = builder.CreateOr(builder.CreateAnd(loaded, builder.CreateBitCast(wanted, type)), any);
  }
  return builder.CreateIsNull(builder.CreateOrReduce(any), "blank");
}

llvm::Value* FunctionLowering::surveyInGroups(const ir::Survey& survey, llvm::Value* limit,
                                              ir::Span span) {
  if (quick || context.literal || context.checksPointer)
    return builder.getInt64(0);
  std::set<ir::Offset> cells;
  for (ir::Offset record = 0; record < recordsSurveyedAtOnce; ++record)
    for (const ir::Offset offset : survey.cells)
      cells.insert(offset + (record * survey.stride));

  llvm::BasicBlock* before = builder.GetInsertBlock();
  llvm::PHINode* group = loopFrom(tape.address(0), "survey.groups", span);
  llvm::PHINode* count = builder.CreatePHI(limit->getType(), 2, "count");
  count->addIncoming(builder.getInt64(0), before);
  llvm::Value* next = builder.CreateAdd(count, builder.getInt64(recordsSurveyedAtOnce));
  llvm::BasicBlock* look = newBlock("survey.group", span);
  llvm::BasicBlock* end = newBlock("survey.rest", span);
  builder.CreateCondBr(builder.CreateICmpULE(next, limit), look, end);
  continueIn(look);
  count->addIncoming(next, look);
  group->addIncoming(
      builder.CreateGEP(cellType, group, builder.getInt64(recordsSurveyedAtOnce * survey.stride)),
      look);
  builder.CreateCondBr(areBlank(group, cells), group->getParent(), end);
  continueIn(end);
  return count;
}

llvm::Value* FunctionLowering::surveySingly(const ir::Survey& survey, llvm::Value* passed,
                                            llvm::Value* limit, ir::Span span) {
  llvm::BasicBlock* before = builder.GetInsertBlock();
  llvm::PHINode* record = loopFrom(stridesAhead(passed, survey.stride), "survey", span);
  llvm::PHINode* count = builder.CreatePHI(limit->getType(), 2, "count");
  count->addIncoming(passed, before);
  llvm::BasicBlock* look = newBlock("survey.record", span);
  llvm::BasicBlock* end = newBlock("survey.end", span);
  builder.CreateCondBr(builder.CreateICmpEQ(count, limit, "all"), end, look);

  continueIn(look);
  if (context.checksPointer)
    faultUnlessOnTape(record, {});
  const auto ahead = [&](ir::Offset offset) {
    return builder.CreateGEP(cellType, record, builder.getInt64(offset));
  };
  llvm::Value* any = number(0);
  for (const ir::Offset offset : survey.cells)
    any = builder.CreateOr(builder.CreateLoad(cellType, ahead(offset)), any);
  count->addIncoming(builder.CreateAdd(count, builder.getInt64(1)), builder.GetInsertBlock());
  record->addIncoming(ahead(survey.stride), builder.GetInsertBlock());
  builder.CreateCondBr(builder.CreateIsNull(any, "blank"), record->getParent(), end);
  continueIn(end);
  return count;
}

} // namespace bfaot::backend
