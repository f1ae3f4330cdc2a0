// IR expressions in C. Each has a value that fits a cell, and no step overflows a signed type.
#pragma once

#include "ir/scope.h"

#include <set>

namespace bfaot::c {

class Expressions {
public:
  std::string value(const ir::Expr& expr);
  /// Right only modulo 2^bits, which is enough for a cell that fills its bytes.
  std::string unwrapped(const ir::Expr& expr);
  /// For an `if`.
  std::string test(const ir::Expr& expr);
  /// Adds a constant array to `tables`, and returns its name.
  std::string table(llvm::ArrayRef<ir::Value> entries);

  std::string tables;
  /// The C names of the IR's values, and those that have been used.
  ir::Scope<std::string> locals;
  std::set<std::string> used;

private:
  std::string sum(const ir::Expr& expr);
  std::string call(const char* helper, const ir::Expr& expr);

  std::size_t tableCount = 0;
};

std::string number(ir::Value value);
/// As in `p - 3`.
std::string address(std::string_view pointer, ir::Offset offset);

} // namespace bfaot::c
