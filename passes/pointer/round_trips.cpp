// round-trips: a walk out by a counter, any code at the far end, and a walk back become an indexed
// access. It serves a head that swaps places with each record, and one that lays a trail of marks.
//
// analysis/round_trip.h shows, for every width, that the records between the two ends are as they
// were. So the carried cells are put down at the far end, the code there runs as it is, and they
// are taken home again. Where a head stands on records that it would have shifted, those are saved
// and restored. A survey finds whether the lanes are blank that must be, and the plain code stays
// behind one guard.
#include "ir/substitute.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/round_trip.h"
#include "passes/rewriting.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A larger index leaves every tape, and times the stride it could wrap and come back.
constexpr Value largestIndex = UINT32_MAX;

bool turnsRing(llvm::ArrayRef<Stmt> code) {
  bool turns = false;
  forEachStmt(code, [&](const Stmt& stmt) { turns = turns || stmt.is<Turn>(); });
  return turns;
}

/// The code for one round trip.
class Access {
public:
  /// `plain` is both walks and all between them, and gives no name from `first` on.
  Access(const Outbound& out, llvm::ArrayRef<Stmt> plain, Name first, Width width)
      : out(out), plain(plain), span(join(plain.front().span, plain.back().span)), width(width),
        home(first), farEnd(first + 1), surveyed(first), named(first + 1),
        trips(named.name(*out.loop.phase.length())), arrival(width) {
    const Summary after = out.loop.phase.after(trips);
    for (const Offset offset : out.loop.carried) {
      Expr value = offset == plain.front().as<Loop>()->offset
                       ? constant(width, 0)
                       : out.loop.phase.settled(after.valueOf(offset));
      arrival.set(offset, fromHome(value));
      if (!out.shifts(offset)) {
        departure.stores.push_back({offset, constant(width, 0)});
        replacement.stores.push_back({offset, fromHome(cell(width, offset))});
      }
    }
  }

  const Expr& tripsOut() const { return trips; }

  std::optional<Block> codeFor(const RoundTrip& trip) {
    Expr atHome = out.loop.phase.guard() * trip.atHome;
    if (width.max() > largestIndex)
      atHome = atHome * less(*out.loop.phase.length(), constant(width, largestIndex));
    Expr guard = arrival.after(trip.atFarEnd);
    if (atHome.is(0) || named.unnamed(guard).is(0))
      return std::nullopt;
    const bool asksFarEnd = contains(guard, Op::Cell);
    if (!asksFarEnd)
      atHome = atHome * named.unnamed(std::exchange(guard, constant(width, 1)));
    // A ring cannot be turned while a place is named.
    if (turnsRing(plain) && (asksFarEnd || !trip.arithmetic))
      return std::nullopt;
    const Expr mayStart = named.name(atHome);
    guard = guard * mayStart;

    std::set<Offset> blank = out.blank;
    blank.insert(trip.blank.begin(), trip.blank.end());
    const bool surveys = !blank.empty() || !trip.checked.empty();
    const Expr reached = surveys ? local(width, surveyed) : trips * mayStart;
    if (surveys)
      guard = guard * isZero(reached - trips);

    Block there = atFarEnd(trip);
    if (asksFarEnd) {
      Block fallback = blockOf(goTo(home));
      appendAssign(fallback, replacement, span);
      llvm::append_range(fallback, plain);
      there = blockOf(guardedStmt(guard, std::move(there), std::move(fallback), span));
    }
    Block away;
    appendAssign(away, departure, span);
    away.push_back(
        {Repeat{asksFarEnd ? reached : trips, blockOf(Stmt{Move{out.loop.stride}, span})}, span});
    append(away, std::move(there));
    Block code = blockOf(Stmt{Place{home, 0, std::move(away)}, span});
    if (!asksFarEnd && !guard.is(1))
      code = blockOf(guardedStmt(guard, std::move(code), plain.vec(), span));
    if (surveys)
      code = blockOf(Stmt{Survey{surveyed,
                                 trips * mayStart,
                                 {blank.begin(), blank.end()},
                                 trip.checked,
                                 out.loop.stride,
                                 std::move(code)},
                          span});
    code = named.around(std::move(code), span);
    // After the plain code, which ends with it too, it stops at once.
    if (trip.mayGoOn)
      code.push_back(plain.back());
    return code;
  }

private:
  Expr fromHome(const Expr& value) {
    return named.nameCells(value, [](Offset) { return true; });
  }

  Stmt goTo(Name place, Offset offset = 0) const { return {Goto{offset, place}, span}; }

  Block atFarEnd(const RoundTrip& trip) {
    CarriedValues saved(named.nextName());
    std::map<Offset, Expr> covered;
    for (const Offset offset : out.loop.carried)
      if (out.shifts(offset))
        covered.emplace(offset,
                        trip.arithmetic ? cell(width, offset) : saved.name(cell(width, offset)));
    if (trip.arithmetic) {
      Summary pending = arrival;
      pending.apply(*trip.arithmetic);
      return wayHome(trip, std::move(pending), trip.shift, covered, saved.nextName());
    }

    Block code;
    appendAssign(code, arrival.toAssign(), span);
    Block rest = trip.stay;
    Block finish = wayHome(trip, Summary(width), 0, covered, saved.nextName());
    if (trip.innerGuard) {
      // Only the usual arm of that guard is known to come back here.
      const Block after(rest.begin() + static_cast<std::ptrdiff_t>(*trip.innerGuard) + 1,
                        rest.end());
      rest.resize(*trip.innerGuard + 1);
      If& inner = *guardAtEnd(rest.back());
      append(inner.then, after);
      append(inner.then, std::exchange(finish, {}));
      inner.otherwise.insert(inner.otherwise.begin(), layingMarks());
      // The stay may end with trips back, which are sure to be made only in the usual arm.
      llvm::append_range(inner.otherwise, plain.drop_front(*trip.innerGuard + 2));
    }
    append(code, std::move(rest));
    append(code, std::move(finish));
    return saved.around(std::move(code), span);
  }

  /// Makes the stores of the walk out after all.
  Stmt layingMarks() const {
    Assign marks;
    for (const auto& [offset, value] : out.filled)
      if (value != 0)
        marks.stores.push_back({offset, constant(width, value)});
    Block trip;
    appendAssign(trip, std::move(marks), span);
    appendMove(trip, out.loop.stride, span);
    return {Place{farEnd, 0,
                  blockOf(goTo(home), Stmt{Repeat{trips, std::move(trip)}, span}, goTo(farEnd))},
            span};
  }

  /// The walk back would start `ahead` of the pointer, once the `pending` stores were made.
  Block wayHome(const RoundTrip& trip, Summary pending, Offset ahead,
                const std::map<Offset, Expr>& covered, Name firstName) const {
    CarriedValues carried(firstName);
    const Summary after = trip.back.phase.after(trips);
    Assign atHome;
    for (const Offset offset : trip.back.carried) {
      const Expr value =
          pending.after(shifted(trip.back.phase.settled(after.valueOf(offset)), ahead));
      atHome.stores.push_back({offset, carried.nameCells(value, [](Offset) { return true; })});
    }
    for (const Offset offset : trip.back.carried) {
      const auto found = covered.find(offset + trip.shift);
      pending.set(offset + ahead, found != covered.end() ? found->second : constant(width, 0));
    }
    if (!trip.mayGoOn)
      std::ranges::find(atHome.stores, trip.back.phase.limits.front().value.offset(),
                        &Store::offset)
          ->value = constant(width, 0);
    Block code;
    appendAssign(code, pending.toAssign(), span);
    code.push_back(goTo(home, -trip.shift));
    appendAssign(code, std::move(atHome), span);
    appendAssign(code, trip.rebias, span);
    return carried.around(std::move(code), span);
  }

  const Outbound& out;
  llvm::ArrayRef<Stmt> plain;
  Span span;
  Width width;
  Name home;
  Name farEnd;
  Name surveyed;
  /// The values from home.
  CarriedValues named;
  Expr trips;
  /// The carried cells at the far end.
  Summary arrival;
  /// Picking up the cells that are carried over blank ones, and putting them back.
  Assign departure;
  Assign replacement;
};

class Pairer {
public:
  Pairer(const Program& program, Context& context)
      : program(program), width(program.machine.width), context(context) {}

  /// Pairs the walks as brackets are paired, so an inner round trip is solved first.
  void run(Block& block) {
    std::vector<Walk> open;
    Block result;
    result.reserve(block.size());
    for (Stmt& stmt : block) {
      forEachUsualBlock(stmt, [&](Block& inner) { run(inner); });
      result.push_back(std::move(stmt));
      if (closes(open, result))
        continue;
      const auto* loop = result.back().as<Loop>();
      if (loop != nullptr && isLight(loop->body) && shiftOf(loop->body) != 0)
        open.push_back({result.size() - 1, usualShift(loop->body)});
      if (open.size() > budgets::walksOpen)
        open.erase(open.begin());
    }
    block = std::move(result);
  }

private:
  /// A loop that moves. Most have no walk back, so it is analysed only when one comes.
  struct Walk {
    std::size_t start;
    Shift stride;
    std::optional<Outbound> out = std::nullopt;
  };

  /// Whether the last statement has been solved as the walk back of an open one.
  bool closes(std::vector<Walk>& open, Block& code) {
    const std::optional<WalkBack> back =
        open.empty() ? std::nullopt : asWalkBack(code.back(), width);
    const Offset stride = back ? -usualShift(back->loop.body).value_or(0) : 0;
    for (auto walk = open.end(); stride != 0 && walk != open.begin();) {
      if ((--walk)->stride.value_or(stride) != stride)
        continue;
      if (!walk->out)
        walk->out = asOutbound(*code[walk->start].as<Loop>(), width);
      if (!walk->out) {
        walk = open.erase(walk);
      } else if (walk->out->loop.stride == stride) {
        if (!solve(*walk->out, walk->start, *back, code))
          return false;
        open.erase(walk, open.end());
        return true;
      }
    }
    return false;
  }

  /// The code from `start` on is the two walks and what lies between them.
  bool solve(const Outbound& out, std::size_t start, const WalkBack& back, Block& code) {
    const llvm::ArrayRef<Stmt> plain = llvm::ArrayRef(code).drop_front(start);
    const BudgetWatch watch(context, plain.front().span);
    if (budgets::weightAtFarEnd.isPassedBy(weight(plain, budgets::weightAtFarEnd.limit)))
      return false;
    Access access(out, plain, firstFreeName(plain), width);
    const std::optional<RoundTrip> trip = asRoundTrip(out, plain.drop_front().drop_back(), back,
                                                      access.tripsOut(), program, context.routines);
    // A step limit would count a survey that the plain code then walks again.
    if (!trip || (program.machine.maxSteps && !(out.blank.empty() && trip->blank.empty())))
      return false;
    std::optional<Block> fast = access.codeFor(*trip);
    if (!fast)
      return false;
    for (const Stmt* walk : {&plain.front(), &plain.back()})
      context.loopSuperseded(
          walk->span, out.shifted.empty() ? "a trail: out and back are one indexed access"
                                          : "a moving head: out and back are one indexed access");
    code.resize(start);
    append(code, std::move(*fast));
    return true;
  }

  const Program& program;
  Width width;
  Context& context;
};

} // namespace

void solveRoundTrips(Program& program, Context& context) {
  Pairer(program, context).run(program.body);
}

} // namespace bfaot::passes
