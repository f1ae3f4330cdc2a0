#include "passes/analysis/paths.h"

#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::size_t mostPaths = 6;
constexpr unsigned mostTrips = 4;
constexpr std::size_t mostDecisions = 12;
constexpr std::size_t mostCells = 48;
constexpr std::uint32_t largestCondition = 200;

struct Path {
  struct Decision {
    Expr tested;
    bool nonZero;

    bool operator==(const Decision&) const = default;
  };

  /// 1 if the program takes this path from the start of the current statement, else 0.
  Expr condition;
  Summary cells;
  Offset pointer = 0;
  /// The tests on the way here.
  std::vector<Decision> decisions = {};
  /// The guesses that this path has made use of.
  std::set<Offset> reliesOn = {};
};

using Paths = std::vector<Path>;

class PathFollower {
public:
  explicit PathFollower(Width width) : width(width) {}

  /// Follows a trip from its start, again after each new guess.
  std::optional<GuardedSummary> balancedPaths(const Loop& loop);

private:
  /// Paths that cannot be followed are dropped, and after a new guess all are.
  Paths follow(const Block& code, Path start);
  /// `pointers` are where the paths are that reach the statement.
  void followStmt(const Stmt& stmt, Path path, llvm::ArrayRef<Offset> pointers, Paths& out);
  void followIf(const If& branch, Path path, Paths& out);
  void followLoop(const Loop& loop, Path path, llvm::ArrayRef<Offset> pointers, Paths& out);
  void followTrips(const Loop& loop, Path path, unsigned trips, Paths& out);
  Paths merge(Paths paths);

  Expr valueOf(const Expr& expr, Path& path) const;
  bool guessZero(const Expr& value);
  void guess(Offset offset, Value value);

  Width width;
  std::map<Offset, Value> guesses;
  bool guessedAnew = false;
  int workLeft = 4000;
};

Path decided(Path path, const Expr& test, bool nonZero) {
  const Expr fails = isZero(test);
  path.condition = path.condition * (nonZero ? -fails + 1 : fails);
  if (fails.isConstant())
    return path;
  // Record the test in the form in which later expressions will contain it.
  const Terms form(fails);
  if (form.terms.size() != 1) {
    path.decisions.push_back({test, nonZero});
    return path;
  }
  const Expr& atom = form.terms.front().atom;
  const bool atomHolds = nonZero == (form.constant != 0);
  if (atom.op() == Op::IsZero)
    path.decisions.push_back({atom.operand(0), !atomHolds});
  else
    path.decisions.push_back({atom, atomHolds});
  return path;
}

bool vanishesOnBlankTape(const Expr& value) {
  return substitute(value, [&](Offset) { return std::optional(constant(value.width(), 0)); }).is(0);
}

/// Leaves out what inner statements move, so it is a guide only.
Offset plainShift(const Loop& loop) {
  Offset shift = 0;
  for (const Stmt& stmt : loop.body)
    if (const auto* move = stmt.as<Move>())
      shift += move->distance;
  return shift;
}

std::optional<GuardedSummary> PathFollower::balancedPaths(const Loop& loop) {
  Paths paths;
  do {
    guessedAnew = false;
    paths = follow(loop.body,
                   {constant(width, 1), Summary(width), 0, {{cell(width, loop.offset), true}}});
  } while (guessedAnew);
  const auto balanced = std::ranges::find(paths, 0, &Path::pointer);
  if (balanced == paths.end())
    return std::nullopt;

  const Path& path = *balanced;
  GuardedSummary summary{{}, path.condition, path.cells};
  for (const Offset offset : path.reliesOn) {
    summary.assumed[offset] = guesses.at(offset);
    if (summary.cells.valueOf(offset).is(guesses.at(offset)))
      summary.cells.leaveUnchanged(offset);
  }
  return summary;
}

Expr PathFollower::valueOf(const Expr& expr, Path& path) const {
  Expr value = substitute(shifted(expr, path.pointer), [&](Offset offset) -> std::optional<Expr> {
    if (path.cells.changes().contains(offset))
      return path.cells.valueOf(offset);
    if (!guesses.contains(offset))
      return std::nullopt;
    path.reliesOn.insert(offset);
    return constant(width, guesses.at(offset));
  });
  for (const Path::Decision& decision : path.decisions) {
    value = assume(value, decision.tested, decision.nonZero);
    if (const Expr difference = value - decision.tested;
        !decision.nonZero && difference.isConstant())
      value = difference;
  }
  return value;
}

void PathFollower::guess(Offset offset, Value value) {
  guessedAnew = guesses.try_emplace(offset, width.wrap(value)).second || guessedAnew;
}

bool PathFollower::guessZero(const Expr& value) {
  if (const auto [base, addend] = splitConstant(value); base.op() == Op::Cell)
    guess(base.offset(), -addend);
  else if (vanishesOnBlankTape(value))
    forEachCell(value, [&](Offset offset) { guess(offset, 0); });
  return guessedAnew;
}

Paths PathFollower::follow(const Block& code, Path start) {
  // Conditions start afresh in each block and statement, to keep outer ones out of its choices.
  const auto afresh = [&](Path& path) { return std::exchange(path.condition, constant(width, 1)); };
  const auto appendWithin = [](const Expr& outer, Paths inner, Paths& out) {
    for (Path& path : inner) {
      path.condition = path.condition * outer;
      out.push_back(std::move(path));
    }
  };
  const Expr entered = afresh(start);
  Paths paths = {std::move(start)};
  for (const Stmt& stmt : code) {
    llvm::SmallVector<Offset> pointers;
    for (const Path& path : paths)
      pointers.push_back(path.pointer);
    Paths next;
    for (Path& path : paths) {
      if (guessedAnew || --workLeft < 0)
        return {};
      if (path.decisions.size() > mostDecisions || path.cells.changes().size() > mostCells)
        continue;
      const Expr reached = afresh(path);
      Paths outcomes;
      followStmt(stmt, std::move(path), pointers, outcomes);
      appendWithin(reached, merge(std::move(outcomes)), next);
    }
    paths = merge(std::move(next));
    if (paths.empty() || paths.size() > mostPaths)
      return {};
  }
  Paths result;
  appendWithin(entered, std::move(paths), result);
  return result;
}

void PathFollower::followStmt(const Stmt& stmt, Path path, llvm::ArrayRef<Offset> pointers,
                              Paths& out) {
  if (const auto* assign = stmt.as<Assign>()) {
    llvm::SmallVector<Expr> values;
    for (const Store& store : assign->stores)
      values.push_back(valueOf(store.value, path));
    for (const auto& [store, value] : llvm::zip(assign->stores, values))
      path.cells.set(path.pointer + store.offset, value);
    out.push_back(std::move(path));
  } else if (const auto* move = stmt.as<Move>()) {
    path.pointer += move->distance;
    out.push_back(std::move(path));
  } else if (const auto* branch = stmt.as<If>()) {
    followIf(*branch, std::move(path), out);
  } else if (const auto* loop = stmt.as<Loop>()) {
    followLoop(*loop, std::move(path), pointers, out);
  } else if (const auto* scan = stmt.as<Scan>(); scan != nullptr && scan->target == 0) {
    followLoop(asLoop(*scan, width), std::move(path), pointers, out);
  }
}

void PathFollower::followIf(const If& branch, Path path, Paths& out) {
  const Expr test = valueOf(branch.condition, path);
  if (!test.is(0))
    llvm::append_range(out, follow(branch.then, decided(path, test, true)));
  if (test.is(0) || !test.isConstant())
    llvm::append_range(out, follow(branch.otherwise, decided(std::move(path), test, false)));
}

void PathFollower::followLoop(const Loop& loop, Path path, llvm::ArrayRef<Offset> pointers,
                              Paths& out) {
  const Expr test = valueOf(cell(width, loop.offset), path);
  if (valueOf(isNonZero(cell(width, loop.offset)), path).is(1)) {
    followTrips(loop, std::move(path), 1, out);
    return;
  }
  // Of paths that are to meet, one enters the loop if that takes it to another or if it finds a
  // cell which it has raised. One that finds a blank cell is meant to skip the loop.
  const Offset shift = plainShift(loop);
  const bool steered = pointers.size() > 1 && !test.isConstant() && shift != 0;
  if (steered && !llvm::is_contained(pointers, path.pointer + shift) && vanishesOnBlankTape(test) &&
      guessZero(test))
    return;
  if (!test.is(0))
    followTrips(loop, decided(path, test, true), 1, out);
  if (test.is(0) || (!test.isConstant() && !steered))
    out.push_back(decided(std::move(path), test, false));
}

void PathFollower::followTrips(const Loop& loop, Path path, unsigned trips, Paths& out) {
  const Offset start = path.pointer;
  for (Path& next : follow(loop.body, std::move(path))) {
    const Expr test = valueOf(cell(width, loop.offset), next);
    const Expr goesOn = valueOf(isNonZero(cell(width, loop.offset)), next);
    // A scan sets no flag to stop on, so it is meant to pass the cells that have been raised.
    const bool passes = goesOn.is(1) || (loop.body.size() == 1 && loop.body.front().is<Move>() &&
                                         !vanishesOnBlankTape(test));
    if (goesOn.is(0))
      out.push_back(std::move(next));
    else if (passes && trips < mostTrips)
      followTrips(loop, goesOn.is(1) ? std::move(next) : decided(std::move(next), test, true),
                  trips + 1, out);
    else if (!passes && next.pointer != start)
      guessZero(test);
  }
}

Paths PathFollower::merge(Paths paths) {
  Paths merged;
  for (Path& path : paths) {
    if (path.condition.is(0))
      continue;
    const auto same = std::ranges::find(merged, path.pointer, &Path::pointer);
    if (same == merged.end()) {
      merged.push_back(std::move(path));
      continue;
    }
    // Where only one path changes a guessed cell, the other has the guess in it.
    for (const auto& [first, second] : {std::pair(&*same, &path), std::pair(&path, &*same)})
      for (const auto& [offset, value] : first->cells.changes())
        if (guesses.contains(offset) && !second->cells.changes().contains(offset))
          second->cells.set(offset, valueOf(cell(width, offset - second->pointer), *second));

    const auto parting = std::ranges::mismatch(same->decisions, path.decisions).in1;
    same->decisions.erase(parting, same->decisions.end());
    Expr choice = same->condition;
    for (const Path::Decision& shared : same->decisions)
      choice = assume(choice, shared.tested, shared.nonZero);
    same->cells = Summary::choose(choice, same->cells, path.cells);
    same->condition = same->condition + path.condition;
    same->reliesOn.merge(path.reliesOn);
  }
  std::erase_if(merged, [](const Path& path) {
    return path.cells.unwieldy() || path.condition.size() > largestCondition;
  });
  return merged;
}

} // namespace

std::optional<GuardedSummary> followTrip(const Loop& loop, Width width) {
  return PathFollower(width).balancedPaths(loop);
}

} // namespace bfaot::passes
