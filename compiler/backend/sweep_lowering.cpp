// Vector code for an independent sweep. It takes whole blocks of trips, and the loop the rest.
#include "compiler/backend/function_lowering.h"

#include "ir/terms.h"

namespace bfaot::backend {
namespace {

/// Every target with vectors has these.
constexpr ir::Offset vectorBytes = 16;
/// Short sweeps are common, and a vector load stalls on cells that were just stored.
constexpr ir::Offset recordsTestedFirst = 4;

/// Builds values for one vector of cells, `start` cells from the pointer.
class Lanes {
public:
  Lanes(llvm::IRBuilder<>& builder, llvm::FixedVectorType* type, llvm::Value* pointer,
        ir::Offset start, ir::Offset stride)
      : builder(builder), type(type), pointer(pointer), start(start), stride(stride) {}

  llvm::Value* load(ir::Offset distance) const {
    return builder.CreateAlignedLoad(type, address(distance), llvm::Align(1), "cells");
  }

  void store(llvm::Value* cells) const {
    builder.CreateAlignedStore(cells, address(0), llvm::Align(1));
  }

  /// The lanes that are the cell at `offset` for some trip.
  llvm::Constant* of(ir::Offset offset) const {
    llvm::SmallVector<llvm::Constant*> lanes;
    for (ir::Offset lane = 0; lane < type->getNumElements(); ++lane)
      lanes.push_back(builder.getInt1((start + lane - offset) % stride == 0));
    return llvm::ConstantVector::get(lanes);
  }

  llvm::Value* afterTrips(const ir::Assign& trip) const {
    llvm::Value* cells = load(0);
    for (const ir::Store& store : trip.stores) {
      const ir::Terms sum(store.value);
      llvm::Value* value = llvm::ConstantInt::get(type, sum.constant);
      for (const ir::Term& term : sum.terms)
        value =
            builder.CreateAdd(value, builder.CreateMul(load(term.atom.offset() - store.offset),
                                                       llvm::ConstantInt::get(type, term.factor)));
      cells = builder.CreateSelect(of(store.offset), value, cells, "cells");
    }
    return cells;
  }

private:
  llvm::Value* address(ir::Offset distance) const {
    return builder.CreateGEP(type->getElementType(), pointer, builder.getInt64(start + distance));
  }

  llvm::IRBuilder<>& builder;
  llvm::FixedVectorType* type;
  llvm::Value* pointer;
  ir::Offset start;
  ir::Offset stride;
};

} // namespace

void FunctionLowering::sweepInVectors(const ir::IndependentSweep& sweep, ir::Offset tested,
                                      ir::Span span) {
  const ir::Offset laneCount = vectorBytes / context.program.machine.width.bytes();
  const ir::Offset blockCells = laneCount * (sweep.stride % 3 == 0 ? 3 : 2);
  auto* type = llvm::FixedVectorType::get(cellType, laneCount);
  const bool right = sweep.stride > 0;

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

  llvm::BasicBlock* before = builder.GetInsertBlock();
  llvm::BasicBlock* repeat = newBlock("sweep.loop", span);
  builder.CreateBr(repeat);
  continueIn(repeat);
  llvm::PHINode* pointer = builder.CreatePHI(builder.getPtrTy(), 2, "pointer");
  pointer->addIncoming(start, before);
  // The vectors of a block whose first cell, in the sweep's direction, is at `offset`.
  const auto blockFrom = [&](ir::Offset offset) {
    std::vector<Lanes> vectors;
    for (ir::Offset cell = 0; cell < blockCells; cell += laneCount)
      vectors.emplace_back(builder, type, pointer,
                           cell + (right ? offset : offset - blockCells + 1), sweep.stride);
    return vectors;
  };

  llvm::Value* zeros = llvm::Constant::getNullValue(llvm::CmpInst::makeCmpResultType(type));
  for (const Lanes& lanes : blockFrom(tested))
    zeros = builder.CreateOr(
        builder.CreateAnd(builder.CreateIsNull(lanes.load(0)), lanes.of(tested)), zeros);
  leaveIf(builder.CreateOrReduce(zeros), pointer);

  const std::vector<Lanes> stored =
      blockFrom(right ? sweep.trip.stores.front().offset : sweep.trip.stores.back().offset);
  llvm::SmallVector<llvm::Value*> values;
  for (const Lanes& lanes : stored)
    values.push_back(lanes.afterTrips(sweep.trip));
  for (const auto& [lanes, value] : llvm::zip(stored, values))
    lanes.store(value);
  pointer->addIncoming(builder.CreateGEP(cellType, pointer,
                                         builder.getInt64(right ? blockCells : -blockCells),
                                         "next"),
                       builder.GetInsertBlock());
  builder.CreateBr(repeat);

  continueIn(end);
  tape.repoint(stop, 0);
}

} // namespace bfaot::backend
