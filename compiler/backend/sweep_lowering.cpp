// Vector code for walks over narrow records. Each may read a block beyond the last record that it
// needs, and write it back unchanged; reach.h allows for that.
#include "compiler/backend/function_lowering.h"

#include "compiler/backend/lanes.h"

#include <numeric>

namespace bfaot::backend {
namespace {

/// Short sweeps are common, and a vector load stalls on cells that were just stored.
constexpr ir::Offset recordsTestedFirst = 4;
/// Two vectors a trip halve the cost of the loop, and three fit the strides of 3 and 6.
constexpr ir::Offset fewestVectors = 2;
constexpr ir::Offset mostVectors = 3;

ir::Offset firstStored(const ir::Sweep& sweep) {
  return sweep.stride > 0 ? sweep.trip.stores.front().offset : sweep.trip.stores.back().offset;
}

} // namespace

llvm::FixedVectorType* FunctionLowering::vectorType(ir::Offset stride) const {
  const unsigned lanes = context.vectorBytes / context.program.machine.width.bytes();
  const bool holdsTwoRecords = 2 * std::abs(stride) <= lanes;
  return holdsTwoRecords && !quick ? llvm::FixedVectorType::get(cellType, lanes) : nullptr;
}

ir::Offset FunctionLowering::cellsPerBlock(ir::Offset stride) const {
  const llvm::FixedVectorType* type = vectorType(stride);
  if (type == nullptr)
    return 0;
  const ir::Offset lanes = type->getNumElements();
  const ir::Offset cells = std::max(std::lcm(lanes, stride), fewestVectors * lanes);
  return cells <= mostVectors * lanes ? cells : 0;
}

/// Takes whole blocks of trips that pass their checks, and leaves the rest to the loop.
void FunctionLowering::sweepInVectors(const ir::Sweep& sweep, ir::Offset tested, ir::Span span) {
  llvm::FixedVectorType* type = vectorType(sweep.stride);
  const ir::Offset cells = cellsPerBlock(sweep.stride);

  tape.release();
  llvm::Value* start = tape.address(0);
  llvm::BasicBlock* end = newBlock("sweep.end", span);
  llvm::PHINode* stop = llvm::IRBuilder<>(end).CreatePHI(builder.getPtrTy(), 2, "pointer");
  const auto leaveIf = [&](llvm::Value* condition, llvm::Value* pointer) {
    llvm::BasicBlock* next = newBlock("sweep", span);
    builder.CreateCondBr(condition, end, next);
    stop->addIncoming(pointer, builder.GetInsertBlock());
    continueIn(next);
  };
  for (ir::Offset record = 0; record < recordsTestedFirst; ++record)
    leaveIf(builder.CreateIsNull(tape.load(tested + (record * sweep.stride)), "short"), start);

  llvm::PHINode* pointer = loopFrom(start, "sweep.loop", span);
  if (!sweep.checked.empty()) {
    const ir::Offset toLast = (sweep.stride > 0 ? cells : -cells) - sweep.stride;
    const ir::Stretch checked = sweep.checked.with(sweep.checked.from(-toLast));
    for (const ir::Offset edge : {checked.low, checked.high})
      leaveIf(builder.CreateNot(context.runtime.isInside(
                  builder, builder.CreateGEP(cellType, pointer, builder.getInt64(edge)))),
              pointer);
  }
  llvm::Value* zeros = llvm::Constant::getNullValue(llvm::CmpInst::makeCmpResultType(type));
  for (const Lanes& lanes : Lanes::block(builder, type, pointer, tested, cells, sweep.stride))
    zeros = builder.CreateOr(
        builder.CreateAnd(builder.CreateIsNull(lanes.load(0)), lanes.of(tested)), zeros);
  leaveIf(builder.CreateOrReduce(zeros), pointer);
  sweepBlock(sweep, pointer, nullptr);
  builder.CreateBr(pointer->getParent());

  continueIn(end);
  tape.repoint(stop, 0);
}

void FunctionLowering::sweepBlock(const ir::Sweep& sweep, llvm::PHINode* pointer,
                                  llvm::Value* trips) {
  llvm::FixedVectorType* type = vectorType(sweep.stride);
  const ir::Offset cells = cellsPerBlock(sweep.stride);
  const std::vector<Lanes> stored =
      Lanes::block(builder, type, pointer, firstStored(sweep), cells, sweep.stride);
  ExprLowering scalars = expressions();
  const ir::Offset first = firstStored(sweep);
  llvm::SmallVector<llvm::Value*> values;
  llvm::SmallVector<llvm::Value*> amounts(sweep.tallies.size(), builder.getInt64(0));
  for (const Lanes& lanes : stored) {
    llvm::Value* counted = lanes.of(first);
    values.push_back(lanes.afterTrips(sweep.trip, scalars));
    if (trips != nullptr) {
      llvm::Value* made = builder.CreateICmpSLT(
          lanes.stridesFrom(first),
          builder.CreateVectorSplat(type->getNumElements(), builder.CreateTrunc(trips, cellType)));
      values.back() = builder.CreateSelect(made, values.back(), lanes.load(0));
      counted = builder.CreateAnd(made, counted);
    }
    for (auto [tally, amount] : llvm::zip(sweep.tallies, amounts))
      amount = builder.CreateAdd(lanes.total(counted, lanes.valueAt(first, tally->amount, scalars)),
                                 amount);
  }
  for (const auto& [tally, amount] : llvm::zip(sweep.tallies, amounts))
    context.runtime.addToCounter(builder, *tally, amount);
  for (const auto& [lanes, value] : llvm::zip(stored, values))
    lanes.store(value);
  if (trips == nullptr)
    pointer->addIncoming(builder.CreateGEP(cellType, pointer,
                                           builder.getInt64(sweep.stride > 0 ? cells : -cells),
                                           "next"),
                         builder.GetInsertBlock());
}

/// Leaves the pointer as it is.
void FunctionLowering::repeatInVectors(const ir::Sweep& sweep, llvm::Value* count, ir::Span span) {
  llvm::Value* records = builder.getInt64(cellsPerBlock(sweep.stride) / std::abs(sweep.stride));
  llvm::BasicBlock* before = builder.GetInsertBlock();
  llvm::PHINode* pointer = loopFrom(tape.address(0), "repeat", span);
  llvm::PHINode* left = builder.CreatePHI(count->getType(), 2, "left");
  left->addIncoming(count, before);
  llvm::BasicBlock* whole = newBlock("repeat.block", span);
  llvm::BasicBlock* last = newBlock("repeat.last", span);
  builder.CreateCondBr(builder.CreateICmpUGT(left, records, "more"), whole, last);

  continueIn(whole);
  sweepBlock(sweep, pointer, nullptr);
  left->addIncoming(builder.CreateSub(left, records), whole);
  builder.CreateBr(pointer->getParent());
  continueIn(last);
  sweepBlock(sweep, pointer, left);
}

llvm::Value* FunctionLowering::surveyInVectors(const ir::Survey& survey, llvm::Value* limit,
                                               ir::Span span) {
  llvm::FixedVectorType* type = context.checksPointer ? nullptr : vectorType(survey.stride);
  if (type == nullptr)
    return nullptr;
  const unsigned laneCount = type->getNumElements();
  const ir::Offset recordCells = std::abs(survey.stride);
  const ir::Offset records = laneCount / recordCells;

  llvm::BasicBlock* before = builder.GetInsertBlock();
  llvm::PHINode* pointer = loopFrom(tape.address(0), "survey", span);
  llvm::PHINode* passed = builder.CreatePHI(limit->getType(), 2, "passed");
  passed->addIncoming(builder.getInt64(0), before);
  const auto bitsOf = [&](llvm::Value* truths) {
    return builder.CreateBitCast(truths, builder.getIntNTy(laneCount));
  };
  // Cells within one stride of each other share a load, whose lanes are in the order of the
  // records.
  llvm::Value* dirty = builder.getIntN(laneCount, 0);
  for (llvm::ArrayRef<ir::Offset> rest = survey.cells; !rest.empty();) {
    const llvm::ArrayRef<ir::Offset> cells =
        rest.take_while([&](ir::Offset offset) { return offset - rest.front() < recordCells; });
    const ir::Offset first = survey.stride > 0 ? cells.front() : cells.back();
    const Lanes lanes =
        Lanes::block(builder, type, pointer, first, laneCount, survey.stride).front();
    llvm::Value* wanted = builder.getIntN(laneCount, 0);
    for (const ir::Offset offset : cells)
      wanted = builder.CreateOr(wanted, bitsOf(lanes.of(offset)));
    dirty = builder.CreateOr(
        builder.CreateAnd(bitsOf(builder.CreateIsNotNull(lanes.load(0))), wanted), dirty, "dirty");
    rest = rest.drop_front(cells.size());
  }
  llvm::Value* next = builder.CreateAdd(passed, builder.getInt64(records));
  passed->addIncoming(next, builder.GetInsertBlock());
  pointer->addIncoming(
      builder.CreateGEP(cellType, pointer, builder.getInt64(records * survey.stride)),
      builder.GetInsertBlock());
  llvm::BasicBlock* clean = newBlock("survey.blank", span);
  llvm::BasicBlock* end = newBlock("survey.end", span);
  builder.CreateCondBr(builder.CreateIsNull(dirty), clean, end);
  continueIn(clean);
  builder.CreateCondBr(builder.CreateICmpULT(next, limit), pointer->getParent(), end);
  for (llvm::PHINode* phi : {pointer, passed})
    phi->setIncomingBlock(1, clean);

  continueIn(end);
  llvm::Value* blankCells = builder.CreateBinaryIntrinsic(
      survey.stride > 0 ? llvm::Intrinsic::cttz : llvm::Intrinsic::ctlz, dirty, builder.getFalse());
  llvm::Value* blank = builder.CreateUDiv(builder.CreateZExt(blankCells, builder.getInt32Ty()),
                                          builder.getInt32(recordCells));
  return builder.CreateBinaryIntrinsic(
      llvm::Intrinsic::umin, builder.CreateAdd(passed, builder.CreateZExt(blank, limit->getType())),
      limit);
}

} // namespace bfaot::backend
