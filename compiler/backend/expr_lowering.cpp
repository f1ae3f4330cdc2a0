#include "compiler/backend/expr_lowering.h"

#include "ir/terms.h"

namespace bfaot::backend {

using ir::Expr;
using ir::Op;

llvm::ConstantInt* ExprLowering::number(ir::Width width, ir::Value value) {
  return llvm::ConstantInt::get(typeOfCell(builder, width), width.wrap(value));
}

llvm::Value* ExprLowering::value(const Expr& expr) {
  if (expr.isConstant())
    return number(expr.width(), expr.number());
  if (expr.op() == Op::Cell)
    return tape.load(expr.offset());
  if (const auto found = computed.find(expr); found != computed.end())
    return found->second;
  llvm::Value* result = compute(expr);
  computed.emplace(expr, result);
  return result;
}

llvm::Value* ExprLowering::test(const Expr& expr) {
  switch (expr.op()) {
  case Op::Inside:
    return runtime.isInside(builder, tape.address(expr.offset()));
  case Op::IsZero: {
    const auto [base, constant] = ir::splitConstant(expr.operand(0));
    return builder.CreateICmpEQ(value(base), number(expr.width(), -constant), "equal");
  }
  case Op::Less: {
    llvm::Value* left = value(expr.operand(0));
    return builder.CreateICmpULT(left, value(expr.operand(1)), "less");
  }
  case Op::Product:
    if (expr.upperBound() <= 1)
      return testAll(expr.operands());
    break;
  default:
    break;
  }
  return builder.CreateIsNotNull(value(expr), "nonzero");
}

llvm::Value* ExprLowering::testAll(llvm::ArrayRef<Expr> truths) {
  // The cells of a guard come first and ascend, and the two outermost stand for all.
  const auto cells = truths.take_while([](const Expr& each) { return each.op() == Op::Inside; });
  llvm::Value* all = nullptr;
  if (cells.size() > 1)
    all = runtime.areInside(builder, tape.address(cells.front().offset()),
                            cells.back().offset() - cells.front().offset() + 1);
  for (const Expr& factor : truths.drop_front(all != nullptr ? cells.size() : 0))
    all = all != nullptr ? builder.CreateAnd(all, test(factor), "both") : test(factor);
  return all;
}

llvm::Value* ExprLowering::compute(const Expr& expr) {
  switch (expr.op()) {
  case Op::Constant:
  case Op::Cell:
    return value(expr);
  case Op::Local:
    return *locals.find(expr.number());
  case Op::Inside:
  case Op::IsZero:
  case Op::Less:
    return builder.CreateZExt(test(expr), typeOfCell(builder, expr.width()));
  case Op::Sum:
    return wrapped(builder, sum(expr), expr.width());
  case Op::Product:
    return wrapped(builder, product(expr), expr.width());
  case Op::Min: {
    llvm::Value* left = value(expr.operand(0));
    return builder.CreateBinaryIntrinsic(llvm::Intrinsic::umin, left, value(expr.operand(1)));
  }
  case Op::Divide:
  case Op::Remainder:
    return division(expr);
  case Op::Select: {
    llvm::Value* condition = test(expr.operand(0));
    llvm::Value* ifNonZero = value(expr.operand(1));
    llvm::Value* choice = builder.CreateSelect(condition, ifNonZero, value(expr.operand(2)));
    // Otherwise LLVM may bring back the branch that a pass has removed.
    if (auto* instruction = llvm::dyn_cast<llvm::SelectInst>(choice))
      instruction->setMetadata(llvm::LLVMContext::MD_unpredictable,
                               llvm::MDNode::get(builder.getContext(), {}));
    return choice;
  }
  case Op::Lookup:
    return lookup(expr);
  }
  llvm_unreachable("unknown operator");
}

llvm::Value* ExprLowering::sum(const Expr& expr) {
  const ir::Width width = expr.width();
  llvm::Value* total = nullptr;
  ir::Value constant = expr.number();
  // Positive terms go first, so that the others are plain subtractions.
  for (const bool negative : {false, true}) {
    for (const auto& [atom, factor] : llvm::zip(expr.operands(), expr.numbers())) {
      if ((width.toSigned(factor) < 0) != negative)
        continue;
      llvm::Value* term = value(atom);
      if (const ir::Value size = width.wrap(negative ? -factor : factor); size != 1)
        term = builder.CreateMul(term, number(width, size));
      if (negative && total == nullptr)
        total = number(width, std::exchange(constant, 0));
      if (negative)
        total = builder.CreateSub(total, term);
      else
        total = total == nullptr ? term : builder.CreateAdd(total, term);
    }
  }
  return constant == 0 ? total : builder.CreateAdd(total, number(width, constant));
}

llvm::Value* ExprLowering::product(const Expr& expr) {
  llvm::Value* result = value(expr.operand(0));
  for (const Expr& factor : expr.operands().drop_front())
    result = builder.CreateMul(result, value(factor));
  return result;
}

llvm::Value* ExprLowering::division(const Expr& expr) {
  const bool wantsQuotient = expr.op() == Op::Divide;
  const auto opcode = wantsQuotient ? llvm::Instruction::UDiv : llvm::Instruction::URem;
  llvm::Value* dividend = value(expr.operand(0));
  llvm::Value* divisor = value(expr.operand(1));
  if (expr.operand(1).isConstant())
    return builder.CreateBinOp(opcode, dividend, divisor);

  llvm::Value* byZero = builder.CreateIsNull(divisor, "by.zero");
  llvm::Value* safeDivisor = builder.CreateSelect(byZero, number(expr.width(), 1), divisor);
  llvm::Value* result = builder.CreateBinOp(opcode, dividend, safeDivisor);
  return builder.CreateSelect(byZero, wantsQuotient ? number(expr.width(), 0) : dividend, result);
}

llvm::Value* ExprLowering::lookup(const Expr& expr) {
  llvm::IntegerType* cellType = typeOfCell(builder, expr.width());
  std::vector<llvm::Constant*> entries;
  for (const ir::Value entry : expr.numbers())
    entries.push_back(number(expr.width(), entry));
  llvm::Constant* table = runtime.constantData(
      llvm::ConstantArray::get(llvm::ArrayType::get(cellType, entries.size()), entries), "table");

  llvm::Value* index =
      value(ir::min(expr.operand(0), ir::constant(expr.width(), entries.size() - 1)));
  return builder.CreateLoad(
      cellType,
      builder.CreateGEP(cellType, table, builder.CreateZExt(index, builder.getInt64Ty())));
}

} // namespace bfaot::backend
