#include "compiler/c/expressions.h"

#include "ir/terms.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::c {

using ir::Expr;
using ir::Op;

namespace {

bool isTest(const Expr& expr) {
  return expr.op() == Op::IsZero || expr.op() == Op::Less;
}

} // namespace

std::string number(ir::Value value) {
  return fmt::format("{}{}", value, value > INT16_MAX ? "u" : "");
}

std::string address(std::string_view pointer, ir::Offset offset) {
  return offset == 0 ? std::string(pointer)
                     : fmt::format("{} {} {}", pointer, offset < 0 ? '-' : '+', std::abs(offset));
}

std::string Expressions::table(llvm::ArrayRef<ir::Value> entries) {
  constexpr std::size_t entriesInLine = 16;
  std::string name = fmt::format("table{}", ++tableCount);
  tables += fmt::format("\nstatic const cell {}[] = {{", name);
  for (const auto& [index, entry] : llvm::enumerate(entries))
    tables += (index % entriesInLine == 0 ? "\n    " : " ") + number(entry) + ",";
  tables += "\n};\n";
  return name;
}

std::string Expressions::call(const char* helper, const Expr& expr) {
  const std::string first = value(expr.operand(0));
  return fmt::format("{}({}, {})", helper, first, value(expr.operand(1)));
}

std::string Expressions::value(const Expr& expr) {
  switch (expr.op()) {
  case Op::Constant:
    return number(expr.number());
  case Op::Cell:
    return fmt::format("p[{}]", expr.offset());
  case Op::Inside:
    return fmt::format("inside({})", address("p", expr.offset()));
  case Op::Local:
    return *used.insert(*locals.find(expr.number())).first;
  case Op::IsZero:
  case Op::Less:
    return fmt::format("(cell)({})", test(expr));
  case Op::Sum:
  case Op::Product:
    return fmt::format("wrap({})", unwrapped(expr));
  case Op::Min:
    return call("least", expr);
  case Op::Divide:
    return call("quotient", expr);
  case Op::Remainder:
    return call("modulo", expr);
  case Op::Select: {
    const std::string condition = test(expr.operand(0));
    const std::string ifNonZero = value(expr.operand(1));
    return fmt::format("(cell)({} ? {} : {})", condition, ifNonZero, value(expr.operand(2)));
  }
  case Op::Lookup: {
    const std::string name = table(expr.numbers());
    return fmt::format("{}[least({}, {})]", name, value(expr.operand(0)),
                       expr.numbers().size() - 1);
  }
  }
  llvm_unreachable("unknown operator");
}

std::string Expressions::unwrapped(const Expr& expr) {
  if (expr.op() != Op::Product)
    return expr.op() == Op::Sum ? sum(expr) : value(expr);
  // Narrow cells would be multiplied as signed ints.
  std::string text = "1u";
  for (const Expr& factor : expr.operands())
    text += " * " + value(factor);
  return text;
}

std::string Expressions::sum(const Expr& expr) {
  const ir::Width width = expr.width();
  std::string added;
  std::string subtracted;
  const auto add = [&](ir::Value factor, const auto& spell) {
    if (factor != 1 && width.toSigned(factor) < 0)
      subtracted += " - " + spell(width.wrap(-factor));
    else
      added += (added.empty() ? "" : " + ") + spell(factor);
  };
  for (const ir::Term& term : ir::Terms(expr).terms)
    add(term.factor, [&](ir::Value size) {
      return (size == 1 ? "" : fmt::format("{}u * ", size)) + unwrapped(term.atom);
    });
  // A constant that comes first could be narrower than a cell.
  if (added.empty())
    added = width.bytes() > 2 ? "(cell)0" : "0";
  if (expr.number() != 0)
    add(expr.number(), number);
  return added + subtracted;
}

std::string Expressions::test(const Expr& expr) {
  const auto compare = [&](const Expr& comparison, bool holds) {
    const Expr& left = comparison.operand(0);
    if (comparison.op() == Op::Less) {
      const std::string first = value(left);
      return fmt::format("{} {} {}", first, holds ? "<" : ">=", value(comparison.operand(1)));
    }
    const auto [base, constant] = ir::splitConstant(left);
    return fmt::format("{} {} {}", value(base),
                       holds ? "==" : "!=", number(left.width().wrap(-constant)));
  };
  if (isTest(expr))
    return compare(expr, true);
  if (expr.op() == Op::Sum && isTest(-expr + 1))
    return compare(-expr + 1, false);
  if (expr.isConstant())
    return expr.is(0) ? "0" : "1";
  // gcc warns of `?:` and `*` that stand as a truth value.
  if (expr.op() != Op::Product || expr.upperBound() > 1)
    return expr.operands().empty() ? value(expr) : value(expr) + " != 0";
  std::vector<std::string> factors;
  for (const Expr& factor : expr.operands())
    factors.push_back(test(factor));
  return llvm::join(factors, " && ");
}

} // namespace bfaot::c
