// Reads IR text. What parses is valid; every error is a LocatedError that points into the text.
#pragma once

#include "ir/program.h"

#include <llvm/Support/Error.h>

#include <string_view>

namespace bfaot::ir {

llvm::Expected<Program> parseProgram(std::string_view text);
/// Statements with no header before them.
llvm::Expected<Block> parseBlock(std::string_view text, Width width);
llvm::Expected<Expr> parseExpr(std::string_view text, Width width);

} // namespace bfaot::ir
