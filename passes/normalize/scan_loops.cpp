// scan-loops: `[>>]`, the marker search `[->+]` and the marking `[->>]` become scans.
//
// Take a trip that adds `behind` to the tested cell and `ahead` to the one it moves to. Seen
// without that `ahead`, the loop stops at the first cell that holds -ahead, and each cell before it
// gains behind + ahead. So take `ahead` from the first cell, scan, and clear the last. All of this
// is addition modulo 2^bits, and holds with no trips too.
//
// A check of the next cell moves behind the scan, which stops at the first cell off the tape: one
// for zero does so by itself, since those cells are zero, and any other is bounded.
#include "passes/rewriting.h"

#include <fmt/core.h>

namespace bfaot::passes {

using namespace ir;

namespace {

struct Stride {
  Offset distance = 0;
  Value behind = 0;
  Value ahead = 0;
  const Stmt* check = nullptr;
  std::optional<std::uint32_t> counted;
};

std::optional<Stride> asStride(const Loop& loop, Width width) {
  Stride stride;
  std::map<Offset, Value> added;
  Offset checked = 0;
  for (const Stmt& stmt : loop.body) {
    if (const auto* move = stmt.as<Move>()) {
      stride.distance += move->distance;
    } else if (stmt.is<Check>() && stride.check == nullptr) {
      stride.check = &stmt;
      checked = stride.distance + stmt.as<Check>()->offset - loop.offset;
    } else if (const auto* tally = stmt.as<Tally>();
               tally != nullptr && &stmt == &loop.body.front() &&
               *tally == Tally{tally->loop, Tally::Counter::Trips, constant(width, 1)}) {
      stride.counted = tally->loop;
    } else if (const auto* assign = stmt.as<Assign>()) {
      for (const Store& store : assign->stores) {
        const std::optional<Value> amount = addedConstant(store);
        if (!amount)
          return std::nullopt;
        added[stride.distance + store.offset - loop.offset] += *amount;
      }
    } else {
      return std::nullopt;
    }
  }
  stride.behind = width.wrap(added[0]);
  stride.ahead = width.wrap(added[stride.distance]);
  // `[>-]` is nearly always half of an if/else, which the rejoin pass wants to see as it is.
  if (stride.ahead != 0 && width.wrap(stride.behind + stride.ahead) != 0)
    return std::nullopt;
  if (stride.distance == 0 || added.size() > 2 ||
      (stride.check != nullptr && checked != stride.distance))
    return std::nullopt;
  return stride;
}

std::string describeScan(const Scan& scan, Width width) {
  std::string text = fmt::format("scan by {}", scan.stride);
  if (scan.target != 0)
    text += fmt::format(" for the marker {}", width.toSigned(scan.target));
  if (scan.mark != 0)
    text += fmt::format(", adding {} to each cell passed", width.toSigned(scan.mark));
  return text;
}

} // namespace

void findScans(Program& program, Context& context) {
  const Width width = program.machine.width;
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<Stride> stride = asStride(loop, width);
    if (!stride || (stride->check != nullptr && program.mayStoreOffTape))
      return std::nullopt;
    Scan scan{loop.offset, stride->distance, width.wrap(-stride->ahead),
              width.wrap(stride->behind + stride->ahead)};
    scan.counted = stride->counted;
    context.loopBecame(span, [&] { return describeScan(scan, width); });

    const Expr tested = cell(width, loop.offset);
    scan.bounded = stride->check != nullptr && scan.target != 0;
    Block code;
    if (stride->ahead != 0)
      code.push_back(storeStmt(loop.offset, tested - stride->ahead, span));
    code.push_back({scan, span});
    if (stride->check != nullptr)
      code.push_back({Check{loop.offset}, stride->check->span});
    if (stride->ahead != 0)
      code.push_back(storeStmt(loop.offset, constant(width, 0), span));
    // Only where every use is checked is the first cell sure to pass the check, if the loop makes
    // no trip.
    if (stride->check != nullptr && !program.isZeroOffTape())
      return blockOf(ifStmt(tested, std::move(code), span));
    return code;
  });
}

} // namespace bfaot::passes
