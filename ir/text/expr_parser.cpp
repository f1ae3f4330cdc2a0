// Recursive descent over expressions; each rule stands above its function.
#include "ir/text/expr_parser.h"

#include "ir/limits.h"
#include "ir/terms.h"

#include <fmt/core.h>

namespace bfaot::ir {
namespace {

constexpr unsigned maxDepth = 1000;

std::size_t countTerms(const Expr& expr) {
  return expr.op() == Op::Sum ? expr.operands().size() + 1 : 1;
}

class ExprParser {
public:
  ExprParser(Scanner& in, Width width) : in(in), width(width) {}

  // expression = comparison ["?" expression ":" expression]
  Expr expression() {
    if (++depth > maxDepth)
      in.fail(in.position(), fmt::format("this expression nests more than {} deep", maxDepth));
    Expr result = comparison();
    if (in.accept("?")) {
      const Expr ifNonZero = expression();
      in.expect(":");
      result = select(result, ifNonZero, expression());
    }
    --depth;
    return bounded(result);
  }

private:
  // comparison = sum [("==" | "!=" | "<=" | ">=" | "<" | ">") sum]
  Expr comparison() {
    Expr left = sum();
    if (in.accept("=="))
      return isZero(left - sum());
    if (in.accept("!="))
      return isNonZero(left - sum());
    if (in.accept("<="))
      return constant(width, 1) - less(sum(), left);
    if (in.accept(">="))
      return constant(width, 1) - less(left, sum());
    if (in.accept("<"))
      return less(left, sum());
    if (in.accept(">"))
      return less(sum(), left);
    return left;
  }

  // sum = product {("+" | "-") product}
  Expr sum() {
    Expr first = product();
    if (!in.at("+") && !in.at("-"))
      return first;
    Terms result(first);
    while (true) {
      if (in.accept("+"))
        result.add(product());
      else if (in.accept("-"))
        result.add(product(), first.width().max());
      else
        return bounded(result.build());
    }
  }

  // product = factor {("*" | "/" | "%") factor}
  Expr product() {
    Expr result = factor();
    while (true) {
      if (in.accept("*"))
        result = multiply(result, factor());
      else if (in.accept("/"))
        result = bounded(divide(result, factor()));
      else if (in.accept("%"))
        result = bounded(remainder(result, factor()));
      else
        return result;
    }
  }

  // factor = ["-"] atom
  Expr factor() { return in.accept("-") ? -atom() : atom(); }

  // atom = number | cell | "$" name | "(" expression ")" | "inside" "(" cell ")"
  //      | "min" "(" expression "," expression ")" | "lookup" "(" expression {"," value} ")"
  Expr atom() {
    if (in.atNumber())
      return constant(width, in.value(width));
    if (in.at("["))
      return cell(width, in.cell());
    if (in.accept("$"))
      return local(width, in.number(UINT32_MAX));
    if (in.accept("("))
      return closed(expression());
    if (acceptCall("inside"))
      return closed(inside(width, in.cell()));
    if (acceptCall("min")) {
      const Expr first = expression();
      in.expect(",");
      return closed(min(first, expression()));
    }
    if (acceptCall("lookup")) {
      const Expr index = expression();
      in.expect(",");
      std::vector<Value> table = {in.value(width)};
      while (in.accept(","))
        table.push_back(in.value(width));
      return closed(lookup(index, std::move(table)));
    }
    in.failExpecting("an expression");
    return constant(width, 0);
  }

  bool acceptCall(llvm::StringRef name) {
    if (!in.accept(name))
      return false;
    in.expect("(");
    return true;
  }

  Expr closed(Expr expr) {
    in.expect(")");
    return expr;
  }

  /// Sums are multiplied out, so the size has to be known before the work is done.
  Expr multiply(const Expr& a, const Expr& b) {
    return countTerms(a) * countTerms(b) > maxExprSize ? tooLarge() : bounded(a * b);
  }

  Expr bounded(const Expr& expr) { return expr.size() > maxExprSize ? tooLarge() : expr; }

  Expr tooLarge() {
    in.fail(in.position(), fmt::format("this expression has more than {} parts", maxExprSize));
    return constant(width, 0);
  }

  Scanner& in;
  Width width;
  unsigned depth = 0;
};

} // namespace

Expr readExpr(Scanner& scanner, Width width) {
  return ExprParser(scanner, width).expression();
}

} // namespace bfaot::ir
