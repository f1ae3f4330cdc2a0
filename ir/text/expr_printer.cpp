// Prints expressions as ordinary arithmetic, with few parentheses.
#include "ir/text/printer.h"

#include <fmt/core.h>

#include <algorithm>

namespace bfaot::ir {
namespace {

/// How tightly a piece of text holds together, loosest first.
enum class Tightness : std::uint8_t { Choice, Comparison, Sum, Product, Atom };

struct Text {
  std::string text;
  Tightness tightness;
};

Text print(const Expr& expr);

std::string atLeast(Tightness needed, const Text& part) {
  return part.tightness < needed ? "(" + part.text + ")" : part.text;
}

std::string atLeast(Tightness needed, const Expr& expr) {
  return atLeast(needed, print(expr));
}

bool isNegative(Value value, Width width) {
  return width.toSigned(value) < 0;
}

/// An IsZero or a Less, or the opposite of it.
Text printComparison(const Expr& test, bool negated) {
  const Expr& left = test.operand(0);
  if (test.op() == Op::Less)
    return {fmt::format("{} {} {}", atLeast(Tightness::Sum, left), negated ? ">=" : "<",
                        atLeast(Tightness::Sum, test.operand(1))),
            Tightness::Comparison};
  const Value shift = left.op() == Op::Sum ? left.number() : 0;
  return {fmt::format("{} {} {}", atLeast(Tightness::Sum, left - shift), negated ? "!=" : "==",
                      valueToString(test.width().wrap(-shift), test.width())),
          Tightness::Comparison};
}

struct Term {
  Value factor;
  /// Absent for the constant.
  std::optional<Text> text;
};

/// The terms of a sum, with `k - k * test` turned into k times the opposite test.
std::vector<Term> termsOf(const Expr& sum) {
  std::vector<Term> terms;
  Value rest = sum.number();
  for (std::size_t index = 0; index < sum.operands().size(); ++index) {
    const Expr& operand = sum.operand(index);
    const Value factor = sum.numbers()[index];
    const bool isTest = operand.op() == Op::IsZero || operand.op() == Op::Less;
    if (isTest && sum.width().wrap(rest + factor) == 0) {
      terms.push_back({rest, printComparison(operand, true)});
      rest = 0;
    } else {
      terms.push_back({factor, print(operand)});
      // `3 * a / b` would divide last.
      if (operand.op() == Op::Divide || operand.op() == Op::Remainder)
        if (factor != 1)
          terms.back().text = {atLeast(Tightness::Atom, *terms.back().text), Tightness::Atom};
    }
  }
  if (rest != 0)
    terms.push_back({rest, std::nullopt});
  return terms;
}

Text printSum(const Expr& sum) {
  const Width width = sum.width();
  std::vector<Term> terms = termsOf(sum);
  if (const Term& only = terms.front(); terms.size() == 1 && only.factor == 1 && only.text)
    return *only.text;
  // Leading with an added term gives `5 - [0]` rather than `-[0] + 5`.
  const auto added = std::ranges::find_if(
      terms, [&](const Term& term) { return !isNegative(term.factor, width); });
  if (added != terms.end())
    std::rotate(terms.begin(), added, added + 1);

  std::string text;
  for (const Term& term : terms) {
    const bool negative = isNegative(term.factor, width);
    const Value magnitude = negative ? width.wrap(-term.factor) : term.factor;
    if (!text.empty())
      text += negative ? " - " : " + ";
    else if (negative)
      text += '-';
    if (!term.text)
      text += std::to_string(magnitude);
    else if (magnitude == 1)
      text += atLeast(Tightness::Product, *term.text);
    else
      text += fmt::format("{} * {}", magnitude, atLeast(Tightness::Product, *term.text));
  }
  return {text, Tightness::Sum};
}

Text printProduct(const Expr& product) {
  std::string text;
  for (const Expr& operand : product.operands())
    text += (text.empty() ? "" : " * ") + atLeast(Tightness::Atom, operand);
  return {text, Tightness::Product};
}

Text printLookup(const Expr& expr) {
  std::string text = "lookup(" + print(expr.operand(0)).text;
  for (const Value entry : expr.numbers())
    text += ", " + valueToString(entry, expr.width());
  return {text + ")", Tightness::Atom};
}

Text print(const Expr& expr) {
  switch (expr.op()) {
  case Op::Constant:
    return {valueToString(expr.number(), expr.width()), Tightness::Atom};
  case Op::Cell:
    return {fmt::format("[{}]", expr.offset()), Tightness::Atom};
  case Op::Inside:
    return {fmt::format("inside([{}])", expr.offset()), Tightness::Atom};
  case Op::Local:
    return {fmt::format("${}", expr.number()), Tightness::Atom};
  case Op::Product:
    return printProduct(expr);
  case Op::IsZero:
  case Op::Less:
    return printComparison(expr, false);
  case Op::Min:
    return {fmt::format("min({}, {})", print(expr.operand(0)).text, print(expr.operand(1)).text),
            Tightness::Atom};
  case Op::Divide:
  case Op::Remainder:
    return {fmt::format("{} {} {}", atLeast(Tightness::Product, expr.operand(0)),
                        expr.op() == Op::Divide ? '/' : '%',
                        atLeast(Tightness::Atom, expr.operand(1))),
            Tightness::Product};
  case Op::Select:
    return {fmt::format("{} ? {} : {}", atLeast(Tightness::Comparison, expr.operand(0)),
                        atLeast(Tightness::Comparison, expr.operand(1)),
                        print(expr.operand(2)).text),
            Tightness::Choice};
  case Op::Lookup:
    return printLookup(expr);
  case Op::Sum:
    break;
  }
  return printSum(expr);
}

bool addsToOwnCell(const Store& store) {
  const Expr& value = store.value;
  if (value.op() != Op::Sum)
    return false;
  for (std::size_t index = 0; index < value.operands().size(); ++index)
    if (value.operand(index).isCell(store.offset))
      return value.numbers()[index] == 1;
  return false;
}

bool readsAsNegative(const Expr& change) {
  const auto negative = [&](Value value) { return isNegative(value, change.width()); };
  if (change.op() == Op::Sum && change.number() == 0)
    return std::ranges::all_of(change.numbers(), negative);
  return (change.op() == Op::Sum || change.isConstant()) && negative(change.number());
}

} // namespace

std::string valueToString(Value value, Width width) {
  constexpr Value nearWrap = 256;
  if (width.bits > 8 && width.max() - value < nearWrap)
    return std::to_string(width.toSigned(value));
  return std::to_string(value);
}

std::string toString(const Expr& expr) {
  return print(expr).text;
}

std::string toString(const Store& store) {
  if (!addsToOwnCell(store))
    return fmt::format("[{}] = {}", store.offset, toString(store.value));
  const Expr change = store.value - cell(store.value.width(), store.offset);
  if (readsAsNegative(change))
    return fmt::format("[{}] -= {}", store.offset, toString(-change));
  return fmt::format("[{}] += {}", store.offset, toString(change));
}

} // namespace bfaot::ir
