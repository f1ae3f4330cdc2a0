// What a stretch of code adds to the counts of a profile, in terms of the cells at its start.
//
// Counts have 64 bits and cells may have fewer, so an amount stays a product of values that each
// fit in a cell. Without a profile there are no tallies, and all of this does nothing.
#pragma once

#include "ir/program.h"

namespace bfaot::passes {

class Summary;

class Tallies {
public:
  llvm::ArrayRef<ir::Tally> all() const { return list; }
  bool empty() const { return list.empty(); }
  bool unwieldy() const;
  bool operator==(const Tallies&) const = default;

  void add(ir::Tally tally);
  /// Passes every factor through `change`.
  void transform(llvm::function_ref<ir::Expr(const ir::Expr&)> change);
  /// Takes out those that read a cell that `matches`.
  Tallies takeReading(llvm::function_ref<bool(ir::Offset)> matches);
  void forEachCell(llvm::function_ref<void(ir::Offset)> visit) const;
  ir::Block toCode(ir::Span span) const;

  static Tallies choose(const ir::Expr& condition, const Tallies& ifNonZero, const Tallies& ifZero);

private:
  std::vector<ir::Tally> list;
};

/// The tally with every factor passed through `change`.
ir::Tally transformed(ir::Tally tally, llvm::function_ref<ir::Expr(const ir::Expr&)> change);
ir::Tally times(ir::Tally tally, llvm::ArrayRef<ir::Expr> factors);

/// The tallies of so many trips. Whether there is a formula does not depend on their number.
std::optional<Tallies> talliesOfTrips(const Summary& trip, const ir::Expr& trips);

} // namespace bfaot::passes
