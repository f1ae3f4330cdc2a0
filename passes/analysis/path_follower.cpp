#include "passes/analysis/path_follower.h"

#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::size_t mostPaths = 6;
constexpr unsigned mostTrips = 3;
constexpr std::uint32_t largestCondition = 200;

Path decided(Path path, const Expr& test, bool nonZero) {
  const Expr fails = isZero(test);
  path.condition = path.condition * (nonZero ? -fails + 1 : fails);
  // Record the test in the form in which later expressions will contain it.
  if (const Terms form(fails); form.terms.size() == 1 && form.terms[0].atom.op() == Op::IsZero)
    path.decisions.push_back({form.terms[0].atom.operand(0), nonZero == (form.constant == 0)});
  else
    path.decisions.push_back({test, nonZero});
  return path;
}

bool vanishesOnBlankTape(const Expr& value) {
  return substitute(value, [&](Offset) { return std::optional(constant(value.width(), 0)); }).is(0);
}

bool movesPointer(const Loop& loop) {
  return llvm::any_of(loop.body, [](const Stmt& stmt) { return stmt.is<Move>(); });
}

Loop asLoop(const Scan& scan, Width width) {
  Loop loop{scan.offset, {}};
  if (scan.mark != 0)
    loop.body.push_back(storeStmt(scan.offset, cell(width, scan.offset) + scan.mark, {}));
  loop.body.push_back({Move{scan.stride}});
  return loop;
}

} // namespace

Paths PathFollower::start() {
  guessedAnew = false;
  landedOnFlag = false;
  rejoined = false;
  lostPath = false;
  return workLeft > 0 ? Paths{{constant(width, 1), Summary(width)}} : Paths();
}

GuardedSummary PathFollower::summaryOf(const Path& path) const {
  GuardedSummary summary{{}, path.condition, path.cells, path.pointer, sawIfElse()};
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

Paths PathFollower::follow(llvm::ArrayRef<Stmt> code, Paths paths) {
  for (const Stmt& stmt : code) {
    if (paths.empty())
      break;
    workLeft -= static_cast<int>(paths.size());
    Paths next;
    for (Path& path : paths) {
      if (guessedAnew || workLeft <= 0)
        return {};
      // Inside the statement conditions start afresh, so its choices do not mention outer ones.
      const Expr reached = std::exchange(path.condition, constant(width, 1));
      Paths outcomes;
      followStmt(stmt, std::move(path), paths.size() > 1, outcomes);
      for (Path& outcome : merge(std::move(outcomes), false)) {
        outcome.condition = outcome.condition * reached;
        next.push_back(std::move(outcome));
      }
    }
    paths = merge(std::move(next), true);
    if (paths.size() > mostPaths)
      lostPath = true;
    if (guessedAnew || workLeft <= 0 || paths.size() > mostPaths)
      return {};
  }
  return paths;
}

void PathFollower::followStmt(const Stmt& stmt, Path path, bool diverged, Paths& out) {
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
    followLoop(*loop, std::move(path), diverged, out);
  } else if (const auto* scan = stmt.as<Scan>(); scan != nullptr && scan->target == 0) {
    followLoop(asLoop(*scan, width), std::move(path), diverged, out);
  } else {
    lostPath = true;
  }
}

void PathFollower::followIf(const If& branch, Path path, Paths& out) {
  const Expr test = valueOf(branch.condition, path);
  if (branch.guarded && !test.isConstant()) {
    const llvm::ArrayRef<Expr> parts = test.op() == Op::Product ? test.operands() : test;
    for (const Expr& part : parts)
      if (part.op() == Op::IsZero && splitConstant(part.operand(0)).base.op() == Op::Cell)
        guessZero(part.operand(0));
  }
  if (!test.is(0)) {
    for (Path& taken : follow(branch.then, {decided(path, test, true)})) {
      noteLanding(taken, path.pointer,
                  branch.condition.op() == Op::Cell ? branch.condition.offset() : 0);
      out.push_back(std::move(taken));
    }
  }
  if (test.is(0) || (!test.isConstant() && !branch.guarded))
    llvm::append_range(out, follow(branch.otherwise, {decided(std::move(path), test, false)}));
}

void PathFollower::followLoop(const Loop& loop, Path path, bool diverged, Paths& out) {
  const Expr test = valueOf(cell(width, loop.offset), path);
  // Of paths that are to meet, one that finds a blank cell is meant to skip the loop, and one that
  // finds a cell which it has raised is meant to enter.
  const bool steered = diverged && !test.isConstant() && movesPointer(loop);
  if (steered && vanishesOnBlankTape(test) && guessZero(test))
    return;
  if (!test.is(0))
    followTrips(loop, decided(path, test, true), 1, out);
  if (test.is(0) || (!test.isConstant() && !steered))
    out.push_back(decided(std::move(path), test, false));
}

void PathFollower::followTrips(const Loop& loop, Path path, unsigned trips, Paths& out) {
  const Offset start = path.pointer;
  for (Path& next : follow(loop.body, {std::move(path)})) {
    const Expr test = valueOf(cell(width, loop.offset), next);
    const Expr goesOn = valueOf(isNonZero(cell(width, loop.offset)), next);
    noteLanding(next, start, loop.offset);
    if (goesOn.is(0))
      out.push_back(std::move(next));
    else if (goesOn.is(1) && trips < mostTrips)
      followTrips(loop, std::move(next), trips + 1, out);
    else if (goesOn.is(1) || next.pointer == start || !guessZero(test))
      lostPath = true;
  }
}

void PathFollower::noteLanding(const Path& path, Offset start, Offset tested) {
  landedOnFlag =
      landedOnFlag || (path.pointer != start && path.cells.valueOf(path.pointer + tested).is(0));
}

Paths PathFollower::merge(Paths paths, bool wereApart) {
  Paths merged;
  for (Path& path : paths) {
    if (path.condition.is(0))
      continue;
    const auto same = std::ranges::find(merged, path.pointer, &Path::pointer);
    if (same == merged.end()) {
      merged.push_back(std::move(path));
      continue;
    }
    rejoined = rejoined || wereApart;
    // Where only one path changes a guessed cell, the other has the guess in it.
    for (const auto& [first, second] : {std::pair(&*same, &path), std::pair(&path, &*same)})
      for (const auto& [offset, value] : first->cells.changes())
        if (guesses.contains(offset) && !second->cells.changes().contains(offset))
          second->cells.set(offset, valueOf(cell(width, offset - second->pointer), *second));

    const auto parting = std::ranges::mismatch(same->decisions, path.decisions).in1;
    same->decisions.erase(parting, same->decisions.end());
    same->cells = Summary::choose(same->condition, same->cells, path.cells);
    same->condition = same->condition + path.condition;
    same->reliesOn.merge(path.reliesOn);
  }
  const std::size_t tooLarge = std::erase_if(merged, [](const Path& path) {
    return path.cells.unwieldy() || path.condition.size() > largestCondition;
  });
  lostPath = lostPath || tooLarge > 0;
  return merged;
}

} // namespace bfaot::passes
