// Writing code that takes many trips of a loop at once, at more places than one.
#pragma once

#include "passes/analysis/phase.h"

namespace bfaot::passes {

/// The loop, in which `code` takes the trips of a phase whenever that can start. Unless it
/// `takesAll`, it may stop short of the end of the phase.
ir::Stmt withShortcut(ir::Loop loop, const Phase& phase, ir::Block code, bool takesAll,
                      ir::Span span);

/// Values that are computed at one place and used at another.
class CarriedValues {
public:
  /// The names below `first` are taken.
  explicit CarriedValues(ir::Name first = 0) : first(first) {}

  /// What stands for the value once the pointer has left.
  ir::Expr name(const ir::Expr& value);
  /// The same for each cell of the value that `staysBehind`.
  ir::Expr nameCells(const ir::Expr& value, llvm::function_ref<bool(ir::Offset)> staysBehind);
  /// The value in terms of cells again.
  ir::Expr unnamed(const ir::Expr& value) const;
  bool empty() const { return bindings.empty(); }
  ir::Name nextName() const { return first + static_cast<ir::Name>(bindings.size()); }
  /// The code, preceded by the computing of the values.
  ir::Block around(ir::Block code, ir::Span span) const;

private:
  ir::Name first;
  std::vector<ir::Binding> bindings;
};

/// A place that lies `count` strides beyond the cell at `start`.
struct Index {
  ir::Offset start;
  ir::Offset stride;
  ir::Expr count;
};

/// Makes changes at home and at that place, whose positions are those of place 1 of an addressed
/// trip. It adds what it takes along to `fromHome`, which must go around the code.
ir::Block accessByIndex(const Summary& changes, const Index& index, ir::Name home,
                        CarriedValues& fromHome, ir::Span span);

} // namespace bfaot::passes
