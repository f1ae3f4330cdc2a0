// tabulate: a loop that counts a number into blank cells, as a conversion to bits or to digits
// does, computes each digit at once.
//
// The trips are run here, from a blank tape and at the program's own width. They may only add to
// the counter, so the first n of them are the same whatever it holds. A guard tests that each cell
// which the run has touched starts as it did there, and that the count is among those
// that were run. Each cell's formula is checked against every trip.
//
// The low digits of a counter are blank again after a carry out of them. The trips up to that carry
// are a lap, and a loop that has more to count, or no counter at all, takes each lap in one step.
#include "ir/stepper.h"
#include "ir/substitute.h"
#include "ir/text/printer.h"
#include "passes/analysis/closed_form.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

#include <numeric>
#include <ranges>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A digit has carried by then, in any usual base.
constexpr std::size_t tripsToShowCarry = 20;

/// A run that goes wrong sooner has not found the loop as the program uses it.
constexpr Value fewestTrips = 99;

using Column = std::vector<Value>;

/// From the first trip on, after which temporaries have settled.
bool growsSteadily(const Column& column, Width width) {
  for (std::size_t trips = 3; trips < column.size(); ++trips)
    if (width.wrap(column[trips] - column[trips - 1]) != width.wrap(column[2] - column[1]))
      return false;
  return true;
}

/// A digit changes every so many trips, and its values come round again or end with the last.
std::optional<Expr> formulaFor(const Column& column, const Expr& trips) {
  const Width width = trips.width();
  if (column.size() > 2 && growsSteadily(column, width)) {
    const Value step = column[2] - column[1];
    return select(trips, (trips * step) + (column[1] - step), constant(width, column[0]));
  }
  std::size_t hold = 0;
  for (std::size_t trip = 1; trip < column.size(); ++trip)
    if (column[trip] != column[trip - 1])
      hold = std::gcd(hold, trip);
  Column values;
  for (std::size_t trip = 0; trip < column.size(); trip += hold > 0 ? hold : column.size())
    values.push_back(column[trip]);
  const Expr index = divide(trips, constant(width, hold));
  for (std::size_t base = 1; base <= std::min(values.size() / 2, budgets::entriesTabulated); ++base)
    if (std::equal(values.begin() + static_cast<std::ptrdiff_t>(base), values.end(),
                   values.begin()))
      return lookup(remainder(index, constant(width, base)), values);
  const Expr whole = lookup(index, std::move(values));
  return whole.numbers().size() <= budgets::entriesTabulated ? std::optional(whole) : std::nullopt;
}

struct Shortcut {
  Expr guard;
  Assign results;

  Stmt toCode(Span span) const {
    return guardedStmt(guard, blockOf(Stmt{results, span}), {}, span);
  }
};

struct Lap {
  /// Whether a trip is left after it.
  Expr fits;
  Shortcut shortcut;
};

struct Findings {
  std::optional<Shortcut> all;
  std::optional<Lap> lap;
};

class Trial {
public:
  /// `start` has constants for the cells that are not taken to be blank.
  Trial(const Loop& loop, const Assign& start, Width width) : counter(loop.offset), width(width) {
    Block trip = loop.body;
    trip.push_back({Jump{constant(width, 0)}});
    program.machine.width = width;
    program.body = blockOf(Stmt{start}, Stmt{Dispatch{{std::move(trip)}}});
    for (const Store& store : start.stores)
      initial[store.offset] = store.value.number();
    columns[counter] = {0};
  }

  /// It goes on until a trip does not come back, or needs too many cells or steps.
  Findings run() {
    Stepper stepper(program, "");
    stepper.step();
    while (trips < std::min<Value>(budgets::tripsTabulated, step != 0 ? width.max() : UINT64_MAX)) {
      const Stmt* next = stepper.upcoming();
      if (next != nullptr && next->is<Jump>() && !record(stepper))
        break;
      const Stmt* owner = stepper.frames().back().owner;
      if (next == nullptr && owner->is<Loop>())
        next = owner;
      if ((next != nullptr && !touch(*next, stepper.pointer())) ||
          stepper.steps() > (trips + 2) * budgets::stepsPerTripTabulated ||
          stepper.step() != Stepper::Status::Running)
        break;
    }
    const bool isLong = trips >= std::min(fewestTrips, width.max());
    return {isLong && step != 0 ? shortcut() : std::nullopt, lap};
  }

private:
  /// The last trip has carried into cells that are new. Notes a lap if the others are as at first.
  void noteLap() {
    const Value length = trips - 1;
    Lap found{constant(width, 1), {checked.isInside(width), {}}};
    for (const Offset offset : cellsOfEarlierTrips) {
      const Column& column = columns.at(offset);
      if (offset != counter && column.back() != column.front())
        return;
      const Expr own = cell(width, offset);
      if (offset != counter)
        found.shortcut.guard = found.shortcut.guard * isZero(own - column.front());
      if (column[length] != column.front())
        found.shortcut.results.stores.push_back(
            {offset, offset == counter ? own + column[length] : constant(width, column[length])});
    }
    lastLap = trips;
    if (step != 0)
      found.fits = less(constant(width, length), stepsToZero(cell(width, counter), step));
    if (length >= fewestTrips && (step == 0 || length < width.max() / 2))
      lap = std::move(found);
  }

  std::optional<Shortcut> shortcut() const {
    const Expr count = stepsToZero(cell(width, counter), step);
    Shortcut found{checked.isInside(width), {}};
    if (trips < width.max())
      found.guard = found.guard * less(count, constant(width, trips + 1));
    for (const auto& [offset, column] : columns) {
      const std::optional<Expr> value = formulaFor(column, count);
      if (!value)
        return std::nullopt;
      if (offset != counter)
        found.guard = found.guard * isZero(cell(width, offset) - column.front());
      found.results.stores.push_back({offset, offset == counter ? constant(width, 0) : *value});
    }
    const auto isDigit = [](const Store& store) { return contains(store.value, Op::Remainder); };
    return llvm::any_of(found.results.stores, isDigit) ? std::optional(found) : std::nullopt;
  }

  bool touch(const Stmt& stmt, Offset pointer) {
    // Here every cell is on the tape.
    const auto mustBeOnTape = [&](Offset offset) { checked = checked.with(pointer + offset); };
    if (stmt.is<Check>() || (stmt.is<Scan>() && stmt.as<Scan>()->bounded))
      forEachOffset(stmt, mustBeOnTape);
    if (stmt.is<Check>())
      return true;
    forEachExpr(stmt, [&](const Expr& expr) {
      if (contains(expr, Op::Inside))
        forEachNode(expr, [&](const Expr& node) {
          if (node.op() == Op::Inside)
            mustBeOnTape(node.offset());
        });
    });
    bool usesCounter = false;
    const auto use = [&](Offset offset) {
      const auto given = initial.find(pointer + offset);
      usesCounter = usesCounter || pointer + offset == counter;
      columns.try_emplace(pointer + offset, trips + 1, given != initial.end() ? given->second : 0);
    };
    if (const auto* assign = stmt.as<Assign>()) {
      for (const Store& store : assign->stores) {
        if (pointer + store.offset == counter && addedConstant(store))
          continue;
        use(store.offset);
        forEachCell(store.value, use);
      }
    } else {
      forEachOffset(stmt, use);
      forEachExpr(stmt, [&](const Expr& expr) { forEachCell(expr, use); });
    }
    return !usesCounter && columns.size() <= budgets::cellsTabulated;
  }

  /// Returns whether to go on. Most loops show early that they count in no digits.
  bool record(const Stepper& stepper) {
    const auto valueAt = [&](Offset offset) {
      const auto index = static_cast<std::size_t>(offset - stepper.firstCell());
      return index < stepper.cells().size() ? stepper.cells()[index] : 0;
    };
    step = trips == 0 ? valueAt(counter) : step;
    if (stepper.pointer() != 0 || (step % 2 == 0 && step != 0) ||
        valueAt(counter) != width.wrap(step * (trips + 1)))
      return false;
    for (auto& [offset, column] : columns)
      column.push_back(valueAt(offset));
    ++trips;
    if (cellsOfEarlierTrips.size() < columns.size()) {
      noteLap();
      cellsOfEarlierTrips = columns | std::views::keys | std::ranges::to<std::vector>();
    }
    if (trips == fewestTrips && step != 0)
      return shortcut().has_value();
    // Without a counter only a lap is of use, and the carries of a digit come ever more rarely.
    if (step == 0 && trips > tripsToShowCarry * lastLap)
      return false;
    return trips != tripsToShowCarry || !llvm::all_of(columns, [&](const auto& each) {
             return growsSteadily(each.second, width);
           });
  }

  Offset counter;
  Width width;
  Program program;
  Value trips = 0;
  Value step = 0;
  std::map<Offset, Value> initial;
  /// Each cell that has been touched, after each number of trips.
  std::map<Offset, Column> columns;
  std::vector<Offset> cellsOfEarlierTrips;
  Stretch checked;
  /// The trip that ended the last one, however short.
  Value lastLap = 1;
  std::optional<Lap> lap;
};

bool canRun(const Loop& loop) {
  bool isPlain = !loop.hasShortcut &&
                 weight(loop.body, budgets::weightTabulated) <= budgets::weightTabulated &&
                 !usesNames(loop.body);
  if (isPlain)
    forEachStmt(loop.body, [&](const Stmt& stmt) {
      isPlain = isPlain && (stmt.is<Assign>() || stmt.is<Move>() || stmt.is<If>() ||
                            stmt.is<Loop>() || stmt.is<Check>() || stmt.is<Scan>());
    });
  return isPlain;
}

/// Those that the statement stores, but to the counter.
Assign constantsOf(const Stmt* before, Offset counter) {
  Assign constants;
  if (before != nullptr && before->is<Assign>())
    llvm::copy_if(before->as<Assign>()->stores, std::back_inserter(constants.stores),
                  [&](const Store& each) {
                    return each.value.isConstant() && !each.value.is(0) && each.offset != counter;
                  });
  return constants;
}

/// Other compilers write the same conversion in many places, so each text is run once.
using Trials = llvm::StringMap<Findings>;

void tabulateIn(Block& block, Trials& trials, Width width, Context& context) {
  for (std::size_t index = 0; index < block.size(); ++index) {
    Stmt& stmt = block[index];
    forEachUsualBlock(stmt, [&](Block& inner) { tabulateIn(inner, trials, width, context); });
    auto* loop = stmt.as<Loop>();
    if (loop == nullptr || !canRun(*loop))
      continue;
    const Assign start = constantsOf(index > 0 ? &block[index - 1] : nullptr, loop->offset);
    const auto [trial, isNew] = trials.try_emplace(toString(blockOf(Stmt{start}, stmt), width));
    Findings& found = trial->second;
    if (isNew)
      found = Trial(*loop, start, width).run();
    // The cells may be blank at later laps, whatever they hold at first.
    if (isNew && !found.all && !found.lap && !start.stores.empty())
      found.lap = Trial(*loop, {}, width).run().lap;
    if (!found.all && !found.lap)
      continue;
    const Span span = stmt.span;
    if (found.all)
      context.loopSuperseded(span, "a conversion: each digit is computed at once");
    if (found.lap)
      context.loopSuperseded(span, "a counter: one step takes a lap of its low digits");
    loop->hasShortcut = true;
    if (found.lap) {
      Stmt lap = found.lap->shortcut.toCode(span);
      loop->body.insert(loop->body.begin(),
                        found.lap->fits.is(1)
                            ? std::move(lap)
                            : ifStmt(found.lap->fits, blockOf(std::move(lap)), span));
    }
    if (const Expr tested = cell(width, loop->offset); found.all)
      stmt = ifStmt(tested, blockOf(found.all->toCode(span), std::move(stmt)), span);
  }
}

} // namespace

void tabulateLoops(Program& program, Context& context) {
  Trials trials;
  tabulateIn(program.body, trials, program.machine.width, context);
}

} // namespace bfaot::passes
