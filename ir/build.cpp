#include "ir/build.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::ir {

void appendMove(Block& block, Offset distance, Span span) {
  if (distance != 0)
    block.push_back({Move{distance}, span});
}

void appendAssign(Block& block, Assign assign, Span span) {
  if (!assign.stores.empty())
    block.push_back({std::move(assign), span});
}

void appendData(Block& block, Offset first, llvm::ArrayRef<Value> cells, Span span) {
  // Shorter runs of zeros stay inside one statement.
  constexpr std::size_t shortestGap = 64;
  std::size_t last = 0;
  Data* open = nullptr;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] == 0)
      continue;
    if (open != nullptr && i - last <= shortestGap) {
      llvm::append_range(open->values, cells.slice(last + 1, i - last));
    } else {
      block.push_back({Data{first + static_cast<Offset>(i), {cells[i]}}, span});
      open = block.back().as<Data>();
    }
    last = i;
  }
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
