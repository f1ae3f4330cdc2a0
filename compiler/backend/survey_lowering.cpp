// `survey`, which counts blank records, and `expect`, which says whether it needs to look.
#include "compiler/backend/function_lowering.h"
#include "compiler/backend/reach.h"

namespace bfaot::backend {

void FunctionLowering::lower(const ir::Survey& survey, ir::Span span) {
  llvm::Value* limit =
      builder.CreateZExt(expressions().value(survey.limit), builder.getInt64Ty(), "limit");
  if (!survey.onTape.empty())
    for (const ir::Offset end : {survey.onTape.low, survey.onTape.high})
      limit = builder.CreateBinaryIntrinsic(
          llvm::Intrinsic::umin, limit,
          context.runtime.stridesInside(builder, tape.address(end), survey.stride));
  tape.writeBackAll();
  llvm::Value* count = survey.cells.empty() ? limit : countBlank(survey, limit, span);
  locals.give(survey.name, builder.CreateTrunc(count, cellType, "blank"));
  lowerBlock(survey.body);
  locals.takeBack();
}

void FunctionLowering::lower(const ir::Expect& expect, ir::Span span) {
  llvm::Value* distrust = context.runtime.distrust(builder);
  if (distrust == nullptr)
    return;
  llvm::Value* fails = builder.CreateNot(expressions().test(expect.condition));
  llvm::BasicBlock* failed = newBlock("unexpected", span);
  llvm::BasicBlock* end = newBlock("go.on", span);
  builder.CreateCondBr(fails, failed, end);
  continueIn(failed);
  builder.CreateStore(builder.getInt8(1), distrust);
  builder.CreateBr(end);
  continueIn(end);
}

llvm::Value* FunctionLowering::countBlank(const ir::Survey& survey, llvm::Value* limit,
                                          ir::Span span) {
  const auto look = [&] {
    llvm::Value* count = surveyInVectors(survey, limit, span);
    return count != nullptr
               ? count
               : surveySingly(survey, surveyInGroups(survey, limit, span), limit, span);
  };
  llvm::Value* distrust = survey.trusted ? context.runtime.distrust(builder) : nullptr;
  if (distrust == nullptr)
    return look();
  llvm::BasicBlock* trusting = builder.GetInsertBlock();
  llvm::BasicBlock* looking = newBlock("survey.distrusted", span);
  llvm::BasicBlock* end = newBlock("survey.counted", span);
  builder.CreateCondBr(builder.CreateIsNull(builder.CreateLoad(builder.getInt8Ty(), distrust)), end,
                       looking);
  continueIn(looking);
  llvm::Value* found = look();
  looking = builder.GetInsertBlock();
  builder.CreateBr(end);
  continueIn(end);
  llvm::PHINode* count = builder.CreatePHI(limit->getType(), 2, "count");
  count->addIncoming(limit, trusting);
  count->addIncoming(found, looking);
  return count;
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
