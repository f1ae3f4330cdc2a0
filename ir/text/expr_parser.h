// Parses the expressions of IR text, for the statement parser.
#pragma once

#include "ir/expr.h"
#include "ir/text/scanner.h"

namespace bfaot::ir {

/// Once the scanner has failed, the result means nothing.
Expr readExpr(Scanner& scanner, Width width);

} // namespace bfaot::ir
