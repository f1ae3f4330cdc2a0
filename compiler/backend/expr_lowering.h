// From IR expressions to LLVM values.
#pragma once

#include "compiler/backend/runtime_symbols.h"
#include "compiler/backend/tape_cache.h"
#include "ir/scope.h"

#include <unordered_map>

namespace bfaot::backend {

inline llvm::IntegerType* typeOfCell(llvm::IRBuilder<>& builder, ir::Width width) {
  return builder.getIntNTy(8 * width.bytes());
}

/// Clears the bits that a cell, or each cell of a vector, does not use.
inline llvm::Value* wrapped(llvm::IRBuilder<>& builder, llvm::Value* value, ir::Width width) {
  return width.fillsItsBytes() ? value : builder.CreateAnd(value, width.max());
}

/// Serves one statement: it computes a repeated part once, which holds only until a cell changes.
class ExprLowering {
public:
  ExprLowering(llvm::IRBuilder<>& builder, TapeCache& tape, RuntimeSymbols& runtime,
               const ir::Scope<llvm::Value*>& locals)
      : builder(builder), tape(tape), runtime(runtime), locals(locals) {}

  llvm::Value* value(const ir::Expr& expr);
  /// An i1 that tells whether the expression is not zero.
  llvm::Value* test(const ir::Expr& expr);

private:
  llvm::Value* compute(const ir::Expr& expr);
  llvm::Value* testAll(llvm::ArrayRef<ir::Expr> truths);
  llvm::Value* sum(const ir::Expr& expr);
  llvm::Value* product(const ir::Expr& expr);
  llvm::Value* division(const ir::Expr& expr);
  llvm::Value* lookup(const ir::Expr& expr);
  llvm::ConstantInt* number(ir::Width width, ir::Value value);

  llvm::IRBuilder<>& builder;
  TapeCache& tape;
  RuntimeSymbols& runtime;
  const ir::Scope<llvm::Value*>& locals;
  std::unordered_map<ir::Expr, llvm::Value*> computed;
};

} // namespace bfaot::backend
