// An expression taken apart as a sum: a constant, plus atoms times their factors.
#pragma once

#include "ir/expr.h"

#include <llvm/ADT/SmallVector.h>

namespace bfaot::ir {

struct Term {
  /// Neither a constant nor a sum.
  Expr atom;
  Value factor;

  bool operator==(const Term&) const = default;
};

struct Terms {
  Width width;
  Value constant = 0;
  llvm::SmallVector<Term, 4> terms;

  explicit Terms(Width width) : width(width) {}
  explicit Terms(const Expr& expr) : width(expr.width()) { add(expr); }

  void add(const Expr& expr, Value factor = 1);
  /// Collects like terms and returns the sum in normal form.
  Expr build();
};

/// An expression as `base + constant`. The base is 0 if the expression is constant.
struct Displaced {
  Expr base;
  Value constant;
};

Displaced splitConstant(const Expr& expr);

} // namespace bfaot::ir
