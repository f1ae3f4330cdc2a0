#include "ir/build.h"

namespace bfaot::ir {

void appendMove(Block& block, Offset distance, Span span) {
  if (distance != 0)
    block.push_back({Move{distance}, span});
}

void appendAssign(Block& block, Assign assign, Span span) {
  if (!assign.stores.empty())
    block.push_back({std::move(assign), span});
}

Loop asLoop(const Scan& scan, Width width) {
  Loop loop{scan.offset, {}};
  if (scan.counted)
    loop.body.push_back({Tally{*scan.counted, Tally::Counter::Trips, constant(width, 1)}});
  if (scan.mark != 0)
    loop.body.push_back(storeStmt(scan.offset, cell(width, scan.offset) + scan.mark, {}));
  loop.body.push_back({Move{scan.stride}});
  return loop;
}

std::optional<Value> addedConstant(const Store& store) {
  const Expr& value = store.value;
  if (value.op() == Op::Sum && value.operands().size() == 1 && value.numbers().front() == 1 &&
      value.operand(0).isCell(store.offset))
    return value.number();
  return std::nullopt;
}

} // namespace bfaot::ir
