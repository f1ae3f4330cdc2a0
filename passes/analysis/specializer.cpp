#include "passes/analysis/specializer.h"

#include "ir/build.h"
#include "ir/movement.h"
#include "ir/substitute.h"
#include "ir/terms.h"
#include "ir/walk.h"
#include "passes/analysis/ranges.h"
#include "passes/budgets.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A walk of fewer records is an if/else, which rejoin takes with less code.
constexpr std::size_t shortestWalk = 4;
/// A heavier trip is more than the work on one record.
constexpr std::size_t heaviestWalk = 200;
/// A loop that comes back is unrolled only if it is short, like one that lays the markers.
constexpr std::size_t mostTripsUnrolled = 32;
constexpr std::size_t heaviestTripUnrolled = 40;

struct Path {
  RangeTape tape;
  Offset pointer;
  /// Where its code goes. The blocks around that do not grow while the path is open.
  Block* code;
};

using Paths = std::vector<Path>;
/// The paths on which a test is not zero and zero, where those can be taken.
using Arms = std::array<std::optional<Path>, 2>;

bool isArithmetic(const Stmt& stmt) {
  bool all = weight(stmt, budgets::weightEnumerated) <= budgets::weightEnumerated;
  if (all)
    forEachStmt(stmt, [&](const Stmt& each) {
      all = all && (each.is<Assign>() || each.is<If>() || each.is<Loop>());
      forEachExpr(each, [&](const Expr& value) { all = all && !contains(value, Op::Inside); });
    });
  return all;
}

/// If all are at one cell, they go on as one, after the statement in which they parted.
void rejoin(Paths& paths, Block* code) {
  if (paths.empty() || !llvm::all_equal(llvm::map_range(paths, std::mem_fn(&Path::pointer))))
    return;
  for (; paths.size() > 1; paths.pop_back())
    paths.front().tape.merge(paths.back().tape);
  paths.front().code = code;
}

class Specializer {
public:
  explicit Specializer(const Program& program)
      : width(program.machine.width), tapeSize(program.machine.tapeSize), enumerator(width),
        fuel(budgets::fuelForLayout) {}

  Paths run(llvm::ArrayRef<Stmt> code, Path start) {
    Block* const home = start.code;
    Paths paths = {std::move(start)};
    while (!code.empty()) {
      const auto part = code.take_front(lengthOfArithmetic(code));
      for (Path& path : std::exchange(paths, {})) {
        if (hasFailed)
          return {};
        std::ranges::move(part.empty() ? step(code.front(), std::move(path))
                                       : compute(part, std::move(path)),
                          std::back_inserter(paths));
      }
      code = code.drop_front(std::max<std::size_t>(part.size(), 1));
      rejoin(paths, home);
      hasFailed = hasFailed || paths.size() > budgets::pathsInLayout;
    }
    return paths;
  }

  bool hasFailed = false;
  std::set<Position> walks;
  std::vector<const Stmt*> exits;

private:
  std::size_t lengthOfArithmetic(llvm::ArrayRef<Stmt> code) {
    const auto [entry, isNew] = lengths.try_emplace(code.data());
    if (isNew)
      entry->second = code.take_while(isArithmetic).size();
    return std::min(entry->second, code.size());
  }

  void spend(std::size_t amount) {
    hasFailed = hasFailed || amount > fuel;
    fuel -= std::min(fuel, amount);
  }

  Expr valueOf(const Expr& expr, const Path& path) {
    Expr value = path.tape.simplify(shifted(expr, path.pointer));
    if (!contains(value, Op::Inside))
      return value;
    return rewrite(value, [&](const Expr& node) -> std::optional<Expr> {
      if (node.op() != Op::Inside)
        return std::nullopt;
      return constant(width, isOnTape(node.offset()) ? 1 : 0);
    });
  }

  bool isOnTape(Offset position) {
    hasFailed = hasFailed || !RangeTape::holds(position);
    return !tapeSize || static_cast<std::uint64_t>(position) < *tapeSize;
  }

  void store(const Assign& assign, Span span, Path& path) {
    Assign kept;
    llvm::SmallVector<Range> ranges;
    for (const Store& each : assign.stores) {
      const Offset position = path.pointer + each.offset;
      Expr value = valueOf(each.value, path);
      const Range range = path.tape.rangeOf(value);
      hasFailed = hasFailed || !RangeTape::holds(position);
      if (value.isCell(position) || (range.isConstant() && range == path.tape.at(position)))
        continue;
      kept.stores.push_back({position, std::move(value)});
      ranges.push_back(range);
    }
    for (const auto& [each, range] : llvm::zip(kept.stores, ranges))
      path.tape.set(each.offset, range);
    appendAssign(*path.code, std::move(kept), span);
  }

  /// The code comes from the statements one by one, and the ranges from all of them together.
  Paths compute(llvm::ArrayRef<Stmt> code, Path path) {
    const auto isLinear = [](const Stmt& stmt) {
      return stmt.is<Assign>() && llvm::all_of(stmt.as<Assign>()->stores, [](const Store& each) {
               return Terms(each.value).terms.size() + 1 >= each.value.size();
             });
    };
    const Outcomes* outcomes = llvm::all_of(code, isLinear)
                                   ? nullptr
                                   : enumerator.outcomesOf(code, path.tape, path.pointer);
    spend(std::exchange(enumerator.runsMade, 0));
    const RangeTape before = outcomes != nullptr ? path.tape : RangeTape(width);
    Paths paths = {std::move(path)};
    if (outcomes != nullptr && outcomes->table) {
      store(*outcomes->table, join(code.front().span, code.back().span), paths.front());
    } else {
      for (const Stmt& stmt : code)
        if (!paths.empty())
          paths = outcomes == nullptr && code.size() > 1 ? compute(stmt, std::move(paths.front()))
                                                         : step(stmt, std::move(paths.front()));
    }
    if (outcomes == nullptr || paths.empty())
      return paths;
    Path& end = paths.front();
    for (const auto& [offset, range] : outcomes->stored)
      end.tape.set(end.pointer + offset, range);
    for (const auto& [offset, range] : outcomes->added) {
      const Range old = before.at(end.pointer + offset);
      end.tape.set(end.pointer + offset,
                   old == Range::unknown() || range == Range::unknown()
                       ? Range::unknown()
                       : Range::between(old.low + range.low, old.high + range.high, width));
    }
    return paths;
  }

  Paths step(const Stmt& stmt, Path path) {
    spend(1);
    if (const auto* branch = stmt.as<If>())
      return passIf(*branch, stmt.span, std::move(path));
    if (const auto* loop = stmt.as<Loop>())
      return passLoop(*loop, 0, stmt, std::move(path));
    if (const auto* scan = stmt.as<Scan>())
      return passLoop(scans.try_emplace(scan, asLoop(*scan, width)).first->second, scan->target,
                      stmt, std::move(path));
    if (const auto* assign = stmt.as<Assign>()) {
      store(*assign, stmt.span, path);
    } else if (const auto* move = stmt.as<Move>()) {
      path.pointer += move->distance;
    } else if (const auto* check = stmt.as<Check>()) {
      // A fault ends the path.
      if (const Offset position = path.pointer + check->offset; !isOnTape(position)) {
        path.code->push_back({Check{position}, stmt.span});
        return {};
      }
    } else if (stmt.is<Read>() || stmt.is<Write>() || stmt.is<Print>() || stmt.is<Dump>()) {
      Stmt& copy = path.code->emplace_back(stmt);
      forEachExpr(copy, [&](Expr& value) { value = valueOf(value, path); });
      forEachOffset(copy, [&](Offset& offset) { isOnTape(offset += path.pointer); });
      if (const auto* read = copy.as<Read>())
        path.tape.set(read->offset, Range::unknown());
    } else {
      hasFailed = true;
    }
    return {std::move(path)};
  }

  Arms fork(const Expr& condition, Span span, Path path) {
    const Expr test = valueOf(condition, path);
    const Range range = path.tape.rangeOf(test);
    if (!range.mayBeZero())
      return {std::move(path), std::nullopt};
    if (!range.mayBeNonZero())
      return {std::nullopt, std::move(path)};
    If& branch = *path.code->emplace_back(If{test, {}, {}}, span).as<If>();
    Path taken{path.tape, path.pointer, &branch.then};
    taken.tape.learn(test, true);
    path.tape.learn(test, false);
    path.code = &branch.otherwise;
    return {std::move(taken), std::move(path)};
  }

  Paths passIf(const If& branch, Span span, Path path) {
    Block* const home = path.code;
    auto [taken, skipped] = fork(branch.condition, span, std::move(path));
    Paths paths = taken ? run(branch.then, std::move(*taken)) : Paths();
    if (skipped)
      std::ranges::move(run(branch.otherwise, std::move(*skipped)), std::back_inserter(paths));
    rejoin(paths, home);
    return paths;
  }

  /// The loop goes on until its cell holds `target`.
  Paths passLoop(const Loop& loop, Value target, const Stmt& stmt, Path start) {
    Block* const home = start.code;
    const Expr test = cell(width, loop.offset) - target;
    Paths ends;
    Paths going = {std::move(start)};
    std::size_t trips = 0;
    const bool isWalk = weight(loop.body, heaviestWalk) <= heaviestWalk && shiftOf(loop.body) != 0;
    for (; !going.empty() && !hasFailed; ++trips) {
      // The tape's end would stop such a scan too.
      if (stmt.is<Scan>() && stmt.as<Scan>()->bounded &&
          !isOnTape(going.back().pointer + loop.offset))
        hasFailed = true;
      auto [entered, left] = isWalk ? guessOrFork(test, stmt, std::move(going.back()))
                                    : fork(test, stmt.span, std::move(going.back()));
      going.pop_back();
      if (left)
        ends.push_back(std::move(*left));
      if (!entered)
        continue;
      if (kept.contains({&stmt, entered->pointer})) {
        std::ranges::move(keepLoop(loop, stmt, std::move(*entered)), std::back_inserter(ends));
        continue;
      }
      const std::size_t before = entered->code->size();
      Paths next = run(loop.body, *entered);
      const auto trip = llvm::ArrayRef(*entered->code).drop_front(before);
      if (next.size() != 1 || next.front().pointer != entered->pointer ||
          isWorthUnrolling(test, trip, trips, next.front())) {
        std::ranges::move(next, std::back_inserter(going));
      } else {
        entered->code->resize(before);
        next.front().tape.learn(shifted(test, entered->pointer), true);
        entered->tape.merge(next.front().tape);
        std::ranges::move(keepLoop(loop, stmt, std::move(*entered)), std::back_inserter(ends));
      }
      spend(1);
      hasFailed = hasFailed || going.size() + ends.size() > budgets::pathsInLayout;
    }
    if (trips > shortestWalk && isWalk) {
      if (loopsAround > 0)
        walks.insert(stmt.span.first);
      // The search goes on for as long as it finds something.
      const std::size_t earned = std::min(trips * budgets::fuelPerStatement, fuelToEarn);
      fuel += earned;
      fuelToEarn -= earned;
    }
    rejoin(ends, home);
    return ends;
  }

  Arms guessOrFork(const Expr& test, const Stmt& walk, Path path) {
    const Expr value = valueOf(test, path);
    const Range range = path.tape.rangeOf(value);
    const Offset position = splitConstant(shifted(test, path.pointer)).base.offset();
    if (!range.mayBeNonZero()) {
      if (walk.is<Scan>())
        alwaysStops.try_emplace(position, true);
      return {std::nullopt, std::move(path)};
    }
    const bool stops = range.mayBeZero() && (alwaysStops.lookup(position) ||
                                             (walk.is<Scan>() && range != Range::unknown()));
    bool& wasRaised = alwaysRaised.try_emplace({&walk, position}, true).first->second;
    const bool goesOn = range == Range::unknown() && wasRaised && alwaysStops.contains(position);
    if (!stops && !goesOn) {
      wasRaised = wasRaised && range.low == 1;
      alwaysStops[position] = false;
      return fork(test, walk.span, std::move(path));
    }
    if (!llvm::is_contained(exits, &walk))
      exits.push_back(&walk);
    Block leave;
    appendMove(leave, path.pointer, walk.span);
    leave.push_back({Jump{constant(width, llvm::find(exits, &walk) - exits.begin())}, walk.span});
    path.code->push_back(
        guardedStmt(stops ? isZero(value) : value, {}, std::move(leave), walk.span));
    path.tape.learn(value, !stops);
    if (!stops)
      return {std::move(path), std::nullopt};
    return {std::nullopt, range.mayBeZero() ? std::optional(std::move(path)) : std::nullopt};
  }

  bool isWorthUnrolling(const Expr& test, llvm::ArrayRef<Stmt> trip, std::size_t trips,
                        const Path& end) {
    const Range left = end.tape.rangeOf(valueOf(test, end));
    return !left.mayBeNonZero() ||
           (left.isConstant() && trips + std::abs(left.low) <= mostTripsUnrolled &&
            weight(trip, heaviestTripUnrolled) <= heaviestTripUnrolled);
  }

  /// A loop that was met before starts from the ranges that it had then, which saves most rounds.
  Paths keepLoop(const Loop& loop, const Stmt& stmt, Path path) {
    const llvm::SaveAndRestore deeper(loopsAround, loopsAround + 1);
    const Expr tested = cell(width, path.pointer + loop.offset);
    const auto [entry, isNew] =
        kept.try_emplace({&stmt, path.pointer}, Kept{path.tape, {}, path.tape});
    auto& [top, trip, end] = entry->second;
    bool hasGrown = top.merge(path.tape) || isNew;
    for (unsigned round = 1; hasGrown; ++round) {
      trip.clear();
      Paths ends = run(loop.body, {top, path.pointer, &trip});
      hasFailed = hasFailed || ends.size() != 1 || ends.front().pointer != path.pointer;
      if (hasFailed)
        return {};
      end = ends.front().tape;
      ends.front().tape.learn(tested, true);
      hasGrown = top.merge(ends.front().tape, round >= budgets::exactMerges);
    }
    path.code->push_back({Loop{tested.offset(), trip}, stmt.span});
    path.tape = end;
    path.tape.learn(tested, false);
    return {std::move(path)};
  }

  /// A loop that stays.
  struct Kept {
    RangeTape top;
    Block trip;
    RangeTape end;
  };

  Width width;
  std::optional<std::uint64_t> tapeSize;
  Enumerator enumerator;
  std::size_t fuel;
  std::size_t fuelToEarn = budgets::fuelEarnedInLayout;
  unsigned loopsAround = 0;
  llvm::DenseMap<const Stmt*, std::size_t> lengths;
  /// By position, of the cells that a walk has tested.
  llvm::DenseMap<Offset, bool> alwaysStops;
  llvm::DenseMap<std::pair<const Stmt*, Offset>, bool> alwaysRaised;
  std::map<const Scan*, Loop> scans;
  std::map<std::pair<const Stmt*, Offset>, Kept> kept;
};

bool scansInLoop(const Stmt& stmt) {
  bool found = false;
  forEachStmt(stmt,
              [&](const Stmt& each) { found = found || (each.is<Scan>() && &each != &stmt); });
  return found;
}

} // namespace

Specialized specialize(const Program& program) {
  const auto last = std::find_if(program.body.rbegin(), program.body.rend(), scansInLoop).base();
  Specializer specializer(program);
  Block code;
  Path path{RangeTape(program.machine.width), 0, &code};
  Specialized best;
  llvm::ArrayRef<Stmt> rest = llvm::ArrayRef(program.body).take_front(last - program.body.begin());
  for (std::size_t length = 1; length <= rest.size(); ++length) {
    const std::size_t before = code.size();
    Paths ends = specializer.run(rest.take_front(length), path);
    if (specializer.hasFailed)
      break;
    if (ends.size() != 1) {
      code.resize(before);
      continue;
    }
    path = std::move(ends.front());
    rest = rest.drop_front(std::exchange(length, 0));
    if (specializer.walks.size() == best.walks.size())
      continue;
    if (weight(code) > budgets::weightUnrolled)
      break;
    best = {code, static_cast<std::size_t>(rest.data() - program.body.data()), specializer.walks,
            specializer.exits};
    appendMove(best.code, path.pointer, program.body[best.length - 1].span);
  }
  return best;
}

} // namespace bfaot::passes
