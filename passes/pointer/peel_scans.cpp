// peel-scans: in a small loop that scans out and comes back along the same lane, as a binary
// counter does, each of the first few lengths gets a copy of the rest of the trip, with no scan in
// it.
//
// A scan is a test of its first cell and, if that does not stop it, one step and the same scan
// again. A loop is likewise an `if` around itself. In each copy the tests that were just made
// settle those of the scan back. Only zero and nonzero matter, so this holds for every width.
#include "passes/analysis/facts.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

/// Where lengths fall off by halves, longer scans than this are too rare to matter.
constexpr unsigned lengthsPeeled = 6;
/// The trip is copied twice for each length.
constexpr std::size_t heaviestTrip = 32;

class Peeler {
public:
  explicit Peeler(Width width) : width(width) {}

  /// `code` starts with the scan out.
  Block peel(llvm::ArrayRef<Stmt> code, Facts facts, unsigned lengths) {
    if (lengths == 0)
      return code.vec();
    const Scan& scan = *code.front().as<Scan>();
    const Expr tested = cell(width, scan.offset);
    Facts stopped = facts;
    stopped.learn(tested, false);
    facts.learn(tested, true);
    Block onward = step(code.front(), facts);
    append(onward, peel(code, std::move(facts), lengths - 1));
    return blockOf(
        Stmt{If{tested, std::move(onward), rest(code.drop_front(), std::move(stopped), true)},
             code.front().span});
  }

  std::size_t testsSettled = 0;

private:
  Block step(const Stmt& stmt, Facts& facts) const {
    Block trip = asLoop(*stmt.as<Scan>(), width).body;
    for (Stmt& part : trip) {
      part.span = stmt.span;
      pass(part, facts);
    }
    return trip;
  }

  /// Returns false if the statement may lose the pointer.
  static bool pass(const Stmt& stmt, Facts& facts) {
    if (const auto* assign = stmt.as<Assign>()) {
      const Facts before = facts;
      for (const Store& store : assign->stores)
        facts.set(store.offset, before.about(before.simplify(store.value)));
    } else if (const auto* move = stmt.as<Move>()) {
      facts.move(move->distance);
    }
    return stmt.is<Assign>() || stmt.is<Move>() || stmt.is<Check>() || stmt.is<Tally>();
  }

  /// The scan back is followed past one loop or `if` that is not entered.
  Block rest(llvm::ArrayRef<Stmt> code, Facts facts, bool mayFork) {
    Block result;
    for (; !code.empty() && pass(code.front(), facts); code = code.drop_front())
      result.push_back(code.front());
    if (code.empty())
      return result;
    const auto* loop = code.front().as<Loop>();
    const auto* branch = code.front().as<If>();
    if (mayFork && (loop != nullptr || (branch != nullptr && branch->otherwise.empty()))) {
      const Expr tested = loop != nullptr ? cell(width, loop->offset) : branch->condition;
      facts.learn(tested, false);
      result.push_back({If{tested, code.vec(), rest(code.drop_front(), std::move(facts), false)},
                        code.front().span});
      return result;
    }
    Block remaining = code.vec();
    if (auto* scan = remaining.front().as<Scan>();
        scan != nullptr && scan->target == 0 && !scan->bounded) {
      for (; facts.at(scan->offset).isNonZero(); ++testsSettled)
        append(result, step(code.front(), facts));
      // The cell before the lane nearly always stops it.
      scan->probes = 1;
    }
    append(result, std::move(remaining));
    return result;
  }

  Width width;
};

} // namespace

void peelScans(Program& program, Context& context) {
  replaceUsualLoops(program.body, context, [&](Loop& loop, Span) -> std::optional<Block> {
    const auto out = std::ranges::find_if(loop.body, &Stmt::is<Scan>);
    if (out == loop.body.end() || out->as<Scan>()->target != 0 || out->as<Scan>()->mark != 0 ||
        out->as<Scan>()->bounded || weight(loop.body, heaviestTrip) > heaviestTrip)
      return std::nullopt;
    Peeler peeler(program.machine.width);
    Block peeled = peeler.peel(llvm::ArrayRef(loop.body).drop_front(out - loop.body.begin()), {},
                               lengthsPeeled);
    if (peeler.testsSettled >= lengthsPeeled) {
      context.loopBecame(out->span, "its shortest lengths have code of their own");
      loop.body.erase(out, loop.body.end());
      append(loop.body, std::move(peeled));
    }
    return std::nullopt;
  });
}

} // namespace bfaot::passes
