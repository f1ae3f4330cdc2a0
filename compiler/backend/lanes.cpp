#include "compiler/backend/lanes.h"

#include "ir/terms.h"

namespace bfaot::backend {

std::vector<Lanes> Lanes::block(llvm::IRBuilder<>& builder, llvm::FixedVectorType* type,
                                llvm::Value* pointer, ir::Offset offset, ir::Offset cells,
                                ir::Offset stride) {
  std::vector<Lanes> vectors;
  for (ir::Offset cell = 0; cell < cells; cell += type->getNumElements())
    vectors.emplace_back(builder, type, pointer, cell + (stride > 0 ? offset : offset - cells + 1),
                         stride);
  return vectors;
}

llvm::Value* Lanes::address(ir::Offset distance) const {
  return builder.CreateGEP(type->getElementType(), pointer, builder.getInt64(start + distance));
}

llvm::Value* Lanes::load(ir::Offset distance) const {
  return builder.CreateAlignedLoad(type, address(distance), llvm::Align(1), "cells");
}

void Lanes::store(llvm::Value* cells) const {
  builder.CreateAlignedStore(cells, address(0), llvm::Align(1));
}

llvm::Constant* Lanes::of(ir::Offset offset) const {
  llvm::SmallVector<llvm::Constant*> lanes;
  for (ir::Offset lane = 0; lane < type->getNumElements(); ++lane)
    lanes.push_back(builder.getInt1((start + lane - offset) % stride == 0));
  return llvm::ConstantVector::get(lanes);
}

llvm::Constant* Lanes::stridesFrom(ir::Offset offset) const {
  llvm::SmallVector<llvm::Constant*> lanes;
  for (ir::Offset lane = 0; lane < type->getNumElements(); ++lane)
    lanes.push_back(
        llvm::ConstantInt::get(type->getElementType(), (start + lane - offset) / stride));
  return llvm::ConstantVector::get(lanes);
}

llvm::Value* Lanes::valueAt(ir::Offset offset, const ir::Expr& expr, ExprLowering& scalars) const {
  const ir::Terms sum(expr);
  llvm::Value* value = llvm::ConstantInt::get(type, sum.constant);
  for (const auto& [atom, factor] : sum.terms) {
    llvm::Value* term = nullptr;
    if (atom.op() == ir::Op::Cell)
      term = load(atom.offset() - offset);
    else if (atom.op() == ir::Op::IsZero)
      term =
          builder.CreateZExt(builder.CreateIsNull(valueAt(offset, atom.operand(0), scalars)), type);
    else
      term = builder.CreateVectorSplat(type->getNumElements(), scalars.value(atom));
    value = builder.CreateAdd(value, builder.CreateMul(term, llvm::ConstantInt::get(type, factor)));
  }
  return wrapped(builder, value, sum.width);
}

llvm::Value* Lanes::afterTrips(const ir::Assign& trip, ExprLowering& scalars) const {
  llvm::Value* cells = load(0);
  for (const ir::Store& store : trip.stores)
    cells = builder.CreateSelect(of(store.offset), valueAt(store.offset, store.value, scalars),
                                 cells, "cells");
  return cells;
}

llvm::Value* Lanes::total(llvm::Value* chosen, llvm::Value* values) const {
  llvm::Value* counted = builder.CreateSelect(chosen, values, llvm::Constant::getNullValue(type));
  // x86 has one instruction for the sum of bytes, which LLVM finds only for 32 bits.
  llvm::Type* wide = builder.getIntNTy(type->getScalarSizeInBits() <= 16 ? 32 : 64);
  return builder.CreateZExt(
      builder.CreateAddReduce(builder.CreateZExt(counted, type->getWithNewType(wide))),
      builder.getInt64Ty());
}

} // namespace bfaot::backend
