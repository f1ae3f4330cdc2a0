// One vector of cells, while several trips of a sweep are made at once.
#pragma once

#include "compiler/backend/expr_lowering.h"

namespace bfaot::backend {

/// Builds values for the vector that is `start` cells from the pointer.
class Lanes {
public:
  Lanes(llvm::IRBuilder<>& builder, llvm::FixedVectorType* type, llvm::Value* pointer,
        ir::Offset start, ir::Offset stride)
      : builder(builder), type(type), pointer(pointer), start(start), stride(stride) {}

  /// The vectors of a block whose first cell, in the direction of the stride, is at `offset`.
  static std::vector<Lanes> block(llvm::IRBuilder<>& builder, llvm::FixedVectorType* type,
                                  llvm::Value* pointer, ir::Offset offset, ir::Offset cells,
                                  ir::Offset stride);

  llvm::Value* load(ir::Offset distance) const;
  void store(llvm::Value* cells) const;
  /// The lanes that are the cell at `offset` for some trip.
  llvm::Constant* of(ir::Offset offset) const;
  /// For each lane, how many whole strides it is ahead of the cell at `offset`.
  llvm::Constant* stridesFrom(ir::Offset offset) const;
  /// The expression in the lanes that are the cell at `offset`. `scalars` gives its named values.
  llvm::Value* valueAt(ir::Offset offset, const ir::Expr& expr, ExprLowering& scalars) const;
  /// The sum of the chosen lanes, as an i64.
  llvm::Value* total(llvm::Value* chosen, llvm::Value* values) const;
  llvm::Value* afterTrips(const ir::Assign& trip, ExprLowering& scalars) const;

private:
  llvm::Value* address(ir::Offset distance) const;

  llvm::IRBuilder<>& builder;
  llvm::FixedVectorType* type;
  llvm::Value* pointer;
  ir::Offset start;
  ir::Offset stride;
};

} // namespace bfaot::backend
