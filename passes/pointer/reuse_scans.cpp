// reuse-scans: a scan that would pass a run of cells which an earlier one has tested goes straight
// to the run's other end, whose address has been kept. Where a run outlasts the trips of a loop,
// the first trip is peeled off to find its ends, and the others do not scan it.
//
// analysis/scan_numbering.h finds the runs, for every width. The scan stays, from that other end
// on, unless the cell there is known to stop it.
#include "passes/analysis/executor.h"
#include "passes/analysis/scan_numbering.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

class Reuser {
public:
  Reuser(Width width, Context& context)
      : width(width), context(context),
        effects(width, context.routines, EffectsCache::Reads::LeftOut) {}

  /// Names from `first` on are free. Returns those that still are. `loop` is the statement whose
  /// trip the block is, if that may be peeled.
  Name run(Block& block, Name first, Stmt* loop, bool isUsual) {
    // All questions are asked before any block changes, as the cache of effects requires.
    const Reuses reuses = findReuses(block, effects);
    const Reuses later = loop != nullptr ? findReusesInLaterTrips(block, effects) : Reuses();
    Name free = first;
    for (Stmt& stmt : block) {
      const bool mayPeel = isUsual && stmt.is<Loop>() && !stmt.as<Loop>()->hasShortcut;
      forEachBlock(stmt, [&](Block& inner) {
        free = std::max(free, run(inner, first, mayPeel ? &stmt : nullptr,
                                  isUsual && !isFallback(stmt, inner)));
      });
    }
    const auto names = [](std::size_t count) { return std::min(count, budgets::scansNamed); };
    if (!later.empty() && isLight(block)) {
      peel(*loop, reuses, later, free + names(later.size()), free);
      return free + names(later.size()) + names(reuses.size() + later.size());
    }
    if (!reuses.empty())
      block = rewritten(block, reuses, 0, free, {});
    return free + names(reuses.size());
  }

private:
  /// Of the places, by the index of the statement before which each is named.
  using Names = std::map<std::size_t, Name>;

  /// The later trips become a loop after the first, within the places that they need.
  void peel(Stmt& stmt, const Reuses& reuses, const Reuses& later, Name outer, Name inner) {
    Loop loop = std::move(*stmt.as<Loop>());
    const std::size_t length = loop.body.size();
    Block first = loop.body;
    std::set<std::size_t> invariant;
    for (const auto& [index, end] : later)
      if (end.since <= length)
        invariant.insert(end.since);
    const Expr tested = cell(width, loop.offset);
    const auto laterTrips = [&](const Names& names) {
      loop.body = rewritten(loop.body, later, length, inner, names);
      return Stmt{std::move(loop), stmt.span};
    };
    stmt = ifStmt(tested, rewritten(first, reuses, 0, outer, {}, invariant, laterTrips), stmt.span);
  }

  /// Each place is named for the statements up to the last goto of those whose stretches overlap.
  /// The `lasting` ones also for a further statement, which `last` makes.
  Block rewritten(Block& block, const Reuses& reuses, std::size_t firstIndex, Name first,
                  const Names& around, const std::set<std::size_t>& lasting = {},
                  llvm::function_ref<Stmt(const Names&)> last = {}) {
    const std::size_t end = firstIndex + block.size();
    std::map<std::size_t, std::size_t> lastUse;
    for (const auto& [index, reused] : reuses)
      if (!around.contains(reused.since))
        lastUse[reused.since] = index;
    for (const std::size_t since : lasting)
      lastUse[since] = end;

    std::vector<Block> open(1);
    Names names;
    std::size_t closesAt = firstIndex;
    const auto nameBefore = [&](std::size_t index) {
      const auto found = lastUse.find(index);
      if (found == lastUse.end() || names.size() >= budgets::scansNamed)
        return;
      names.emplace(index, first + static_cast<Name>(names.size()));
      open.emplace_back();
      closesAt = std::max(closesAt, found->second);
    };
    for (std::size_t index = firstIndex; index < end; ++index) {
      nameBefore(index);
      Block rest = blockOf(std::move(block[index - firstIndex]));
      if (const auto reuse = reuses.find(index); reuse != reuses.end())
        for (const Names* given : {&around, &std::as_const(names)})
          if (const auto name = given->find(reuse->second.since); name != given->end())
            goToEnd(reuse->second, name->second, rest, open.back());
      if (index == closesAt)
        close(open, first, names);
      append(open.back(), std::move(rest));
    }
    if (last) {
      nameBefore(end);
      open.back().push_back(last(names));
      close(open, first, names);
    }
    return std::move(open.front());
  }

  /// `rest` is the scan or a `let` around it, and keeps only what may follow the end of the place.
  void goToEnd(const RunEnd& end, Name name, Block& rest, Block& code) {
    if (auto* let = rest.front().as<Let>()) {
      replaceStatements(let->body, [&](Stmt& stmt) -> std::optional<Block> {
        if (!stmt.is<Scan>())
          return std::nullopt;
        Block scan = blockOf(std::move(stmt));
        Block skipped;
        goToEnd(end, name, scan, skipped);
        append(skipped, std::move(scan));
        return skipped;
      });
      // Its goto must stay within the place.
      append(code, std::exchange(rest, {}));
      return;
    }
    Scan& scan = *rest.front().as<Scan>();
    const Span span = rest.front().span;
    context.loopBecame(span, "a reused scan: skips the cells that an earlier one has passed");
    if (scan.counted)
      code.push_back({TallyScan{{*scan.counted, Tally::Counter::Trips, constant(width, 1)},
                                name,
                                scan.offset - end.offset,
                                -scan.stride},
                      span});
    code.push_back({Goto{scan.offset - end.offset, name}, span});
    // What is left of it nearly always stops at once.
    scan.probes = 1;
    if (end.isTarget)
      rest.clear();
  }

  void close(std::vector<Block>& open, Name first, Names& names) {
    for (; open.size() > 1; open.pop_back()) {
      Block& body = open.back();
      const Span span = join(body.front().span, body.back().span);
      const Name name = first + static_cast<Name>(open.size() - 2);
      if (const std::optional<Offset> distance = distanceIfIdle(body, name))
        appendMove(open.end()[-2], *distance, span);
      else
        open.end()[-2].push_back({Place{name, 0, std::move(body)}, span});
    }
    names.clear();
  }

  /// For a scan from which the pointer comes straight back.
  std::optional<Offset> distanceIfIdle(llvm::ArrayRef<Stmt> body, Name name) {
    const auto* scan = body.front().as<Scan>();
    const auto* go = body.back().as<Goto>();
    if (scan == nullptr || scan->target != 0 || scan->counted || go == nullptr ||
        go->place != name ||
        !llvm::all_of(body.drop_front().drop_back(), std::mem_fn(&Stmt::is<Move>)))
      return std::nullopt;
    context.loopBecame(body.front().span, "removed: the pointer comes straight back");
    return -go->offset;
  }

  Width width;
  Context& context;
  EffectsCache effects;
};

} // namespace

void reuseScans(Program& program, Context& context) {
  Reuser(program.machine.width, context)
      .run(program.body, firstFreeName(program.body), nullptr, true);
}

} // namespace bfaot::passes
