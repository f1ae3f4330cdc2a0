// IR as text, in the form that parser.h reads back. docs/ir.md describes it.
#pragma once

#include "ir/program.h"

#include <string>
#include <string_view>

namespace bfaot::ir {

/// The newest version. It goes up when text is written that an older compiler cannot read.
constexpr unsigned textVersion = 4;

std::string toString(const Expr& expr);
std::string toString(const Store& store);
/// A line for each statement, with no header and no spans.
std::string toString(const Block& block, Width width);
std::string toString(const Program& program);

/// As both the flags and the header spell it.
std::string_view toString(EofRule rule);
std::string_view toString(IoFormat format);
/// A value on its own. Those just below 2^bits are negative, unless cells are bytes.
std::string valueToString(Value value, Width width);

} // namespace bfaot::ir
