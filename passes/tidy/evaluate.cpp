// evaluate: runs the start of the program at compile time, up to its first input or a step budget.
//
// The run becomes its output, its tape as data, and the code that was still to come: the rest of
// each block under way, each followed by its loop all over again. The evaluator wraps to the cell
// width, and stops before anything that it cannot reproduce, such as a fault or a dump.
#include "ir/evaluator/evaluator.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A run before the last one is a gamble, so it gets this fraction of the budget.
constexpr std::uint64_t earlyShare = 16;

using Point = Evaluator::Point;

std::size_t indexOf(Point point) {
  return point.next - point.nest->block->data();
}

/// After the statement whose block this point is in.
Point pointAround(Point point) {
  return {point.nest->outer, point.nest->owner + 1};
}

bool isCheapToResume(Point point) {
  std::size_t copied = 0;
  // Of the code since the last loop. It is a copy only if there is another loop around it.
  std::size_t rest = 0;
  const auto weightFrom = [&](std::size_t index) {
    return weight(llvm::ArrayRef(*point.nest->block).drop_front(index), budgets::weightResumed);
  };
  for (; point.nest->owner != nullptr; point = pointAround(point)) {
    if (rest <= budgets::weightResumed)
      rest += weightFrom(indexOf(point));
    if (point.nest->owner->is<Loop>())
      copied += std::exchange(rest, weightFrom(0));
    if (++copied > budgets::weightResumed)
      return false;
  }
  return true;
}

bool mustWait(const Stmt& stmt) {
  return stmt.is<Read>() || stmt.is<Dump>() || stmt.is<Turn>() || stmt.is<Expect>();
}

class Run : public Streams {
public:
  Run(const Program& program, std::uint64_t budget, bool mayResume,
      std::uint64_t lastPoint = UINT64_MAX)
      : evaluator(program, *this,
                  {.stopsAt = mustWait,
                   .marks =
                       [mayResume](Point point) {
                         return point.nest->owner == nullptr ||
                                (mayResume && isCheapToResume(point));
                       },
                   .mostTapeBytes = budgets::bytesEvaluated / 2}) {
    evaluator.stopAtPoint(lastPoint);
    hasFinished = evaluator.run(budget) == Evaluator::Status::Finished;
  }

  bool write(std::string_view bytes) override {
    if (output.size() + bytes.size() > budgets::bytesEvaluated)
      return false;
    output += bytes;
    return true;
  }

  Evaluator evaluator;
  std::string output;
  bool hasFinished = false;
};

/// Takes from `body` what is needed only once, which is nearly all of a large program.
Block restOfProgram(Point point, Block& body) {
  Block rest;
  while (point.nest->owner != nullptr) {
    llvm::append_range(rest, llvm::ArrayRef(*point.nest->block).drop_front(indexOf(point)));
    const bool repeats = point.nest->owner->is<Loop>();
    point = pointAround(point);
    point.next -= repeats ? 1 : 0;
  }
  std::move(body.begin() + static_cast<std::ptrdiff_t>(indexOf(point)), body.end(),
            std::back_inserter(rest));
  return rest;
}

/// Of the statements of the body that the run has begun.
Span spanBefore(std::optional<Point> point, const Block& body) {
  while (point && point->nest->owner != nullptr)
    point = pointAround(*point);
  return join(body.front().span,
              body[point ? std::max<std::size_t>(indexOf(*point), 1) - 1 : body.size() - 1].span);
}

} // namespace

void evaluateStart(Program& program, Context& context) {
  // Stopping halfway copies code, which would hinder the passes that are still to come.
  const bool mayResume = !context.runsAgain;
  const std::uint64_t budget = context.evalSteps / (mayResume ? 1 : earlyShare);
  if (budget == 0 || program.body.empty())
    return;
  std::optional<Run> run(std::in_place, program, budget, mayResume);
  std::optional<Point> point;
  if (!run->hasFinished) {
    const std::uint64_t points = run->evaluator.pointsReached();
    if (!mayResume || points <= 1)
      return;
    if (!run->evaluator.point())
      run.emplace(program, budget, mayResume, points);
    point = run->evaluator.point();
    if (!point)
      return;
  }
  const Span span = spanBefore(point, program.body);

  Block result;
  if (!run->output.empty())
    result.push_back({Print{std::move(run->output)}, span});
  context.evaluatedBefore = {UINT32_MAX, 0};
  if (point) {
    const auto [first, cells] = run->evaluator.cells();
    appendData(result, first, cells, span);
    if (run->evaluator.pointer() != 0)
      result.push_back({Move{run->evaluator.pointer()}, span});
    Block rest = restOfProgram(*point, program.body);
    for (const Stmt& stmt : rest)
      if (stmt.span.known())
        context.evaluatedBefore = std::min(context.evaluatedBefore, stmt.span.first);
    append(result, std::move(rest));
  }
  program.body = std::move(result);
  context.countRewrite();
}

} // namespace bfaot::passes
