// The executor takes each case through the chain, with the counter as a constant. Cells that the
// first and the last case both use are at home; the others belong to the case's own record. The
// rewrite is made only if every case then has exactly the same values, so no record overlaps home.
// Values are compared modulo 2^bits, so this holds for every width.
#include "passes/pointer/indexed_chain.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/analysis/addressed_trip.h"
#include "passes/analysis/executor.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// What the whole chain does for one value of the counter.
struct Outcome {
  /// But for the counter.
  Summary changes;
  Value counter;
  Offset shift;
  /// But for the counter and the bounds.
  Expr guard;
  Stretch checked;
};

class Cases {
public:
  Cases(const Chain& chain, llvm::ArrayRef<Stmt> code, Width width)
      : chain(chain), code(code), width(width) {
    for (const Link& link : chain.links) {
      if (link.cases.size() == 1)
        starts.emplace(link.cases.front(), std::pair(&link, length));
      length += isNested ? 0 : link.length;
      isNested = isNested || link.descends;
    }
  }

  /// Where the links follow one another, only the one that matches need be followed.
  std::optional<Outcome> outcomeOf(Value value) const {
    const auto [link, start] = starts.at(value);
    const Progress before = isNested || link == chain.links.data() ? Progress() : link[-1].after;
    Track track(width);
    for (const auto& [offset, scratch] : chain.scratch)
      track.guess(offset, scratch);
    track.cells.set(chain.counter, constant(width, value + before.gain));
    track.pointer = before.shift;
    std::optional<Track> end =
        followCode(isNested ? code.take_front(length) : code.slice(start, link->length), track);
    if (!end || !end->cells.valueOf(chain.counter).isConstant())
      return std::nullopt;
    if (llvm::any_of(end->cells.changes(),
                     [](auto& each) { return contains(each.second, Op::Inside); }))
      return std::nullopt;
    const Stretch checked = std::exchange(end->checked, {});
    Outcome outcome{end->changes(), end->cells.valueOf(chain.counter).number(), end->pointer,
                    end->guard(), checked};
    outcome.changes.leaveUnchanged(chain.counter);
    if (isNested)
      return outcome;
    // The later links miss if this one leaves all that they test as a miss would.
    if (outcome.counter != width.wrap(value + link->after.gain) ||
        outcome.shift != link->after.shift ||
        llvm::any_of(chain.scratch, [&](const auto& each) { return end->hasChanged(each.first); }))
      return std::nullopt;
    outcome.counter = width.wrap(value + chain.links.back().after.gain);
    outcome.shift = chain.links.back().after.shift;
    return outcome;
  }

  /// The link of each case, and how many statements come before that.
  std::map<Value, std::pair<const Link*, std::size_t>> starts;
  std::size_t length = 0;
  bool isNested = false;

private:
  const Chain& chain;
  llvm::ArrayRef<Stmt> code;
  Width width;
};

std::set<Offset> cellsOf(const Summary& changes) {
  std::set<Offset> cells;
  for (const auto& [position, value] : changes.changes()) {
    cells.insert(position);
    forEachCell(value, [&](Offset read) { cells.insert(read); });
  }
  return cells;
}

/// With the cells that are not at home as those of a far place, which starts at `record`.
Summary relativeTo(Offset record, const Summary& changes, const std::set<Offset>& home) {
  const auto moved = [&](Offset position) {
    return home.contains(position) ? position : originOf(1) + position - record;
  };
  Summary relative(changes.width());
  for (const auto& [position, value] : changes.changes())
    relative.set(moved(position), substitute(value, [&](Offset read) {
                   return std::optional(cell(changes.width(), moved(read)));
                 }));
  return relative;
}

} // namespace

std::optional<IndexedChain> asIndexedAccess(const Chain& chain, llvm::ArrayRef<Stmt> code,
                                            Width width) {
  const Cases cases(chain, code, width);
  const std::size_t count = chain.links.size();
  if (cases.starts.size() != count || jumpsOut(code.take_front(cases.length)))
    return std::nullopt;
  const Value lowest = cases.starts.begin()->first;
  if (cases.starts.rbegin()->first - lowest != count - 1)
    return std::nullopt;
  const std::optional<Outcome> first = cases.outcomeOf(lowest);
  const std::optional<Outcome> last = first ? cases.outcomeOf(lowest + count - 1) : std::nullopt;
  if (!last)
    return std::nullopt;

  std::set<Offset> home = cellsOf(first->changes);
  std::set<Offset> lastRecord = cellsOf(last->changes);
  std::vector<Offset> firstRecord;
  std::ranges::set_difference(home, lastRecord, std::back_inserter(firstRecord));
  std::erase_if(home, [&](Offset position) { return lastRecord.erase(position) == 0; });
  if (firstRecord.empty() || lastRecord.empty())
    return std::nullopt;
  const Offset stride =
      (*lastRecord.begin() - firstRecord.front()) / static_cast<Offset>(count - 1);
  // The counter is left out of the changes, and must not be taken for a cell of a record.
  home.insert(chain.counter);
  Summary changes = relativeTo(firstRecord.front(), first->changes, home);

  // The counter gains a constant, or becomes one.
  const Value slope = last->counter == first->counter ? 0 : 1;
  Stretch checked = chain.checked;
  for (std::size_t index = 0; index < count; ++index) {
    const std::optional<Outcome> each = cases.outcomeOf(lowest + index);
    if (!each || each->shift != first->shift || each->guard != first->guard ||
        each->counter != width.wrap(first->counter + (slope * index)) ||
        relativeTo(firstRecord.front() + (stride * static_cast<Offset>(index)), each->changes,
                   home) != changes)
      return std::nullopt;
    checked = checked.with(each->checked);
  }

  const llvm::ArrayRef<Stmt> plain = code.take_front(cases.length);
  const Span span = join(plain.front().span, plain.back().span);
  const Expr counter = cell(width, chain.counter);
  const Expr index = counter - lowest;
  const Expr matches = isZero(less(constant(width, count - 1), index));
  const Name place = firstFreeName(plain);
  CarriedValues fromHome(place + 1);
  Expr guard = first->guard * checked.isInside(width);
  if (cases.isNested) {
    changes.set(chain.counter, (index * slope) + first->counter);
    guard = guard * matches;
  }
  const Expr steps = fromHome.name(index);
  Block fast = accessByIndex(changes, {firstRecord.front(), stride, steps}, place, fromHome, span);
  fast = fromHome.around(std::move(fast), span);
  if (!cases.isNested) {
    fast = blockOf(ifStmt(matches, std::move(fast), span),
                   storeStmt(chain.counter, counter + chain.links.back().after.gain, span));
  }
  appendMove(fast, first->shift, span);
  return IndexedChain{guardedStmt(guard, std::move(fast), plain.vec(), span), cases.length};
}

} // namespace bfaot::passes
