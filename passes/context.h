// What a pass is given besides the program, and where it reports what it did.
#pragma once

#include "passes/analysis/effects.h"
#include "passes/budgets.h"
#include "passes/pipeline.h"

#include <map>

namespace bfaot::passes {

/// What has happened to one loop of the source. Passes copy loops, so all fields may be set.
struct LoopHistory {
  std::vector<std::string> became;
  std::string removal;
  /// Other code takes its trips, and it stays only for when that cannot.
  bool standsBy = false;
  bool isHot = false;
  /// The budget that each pass ran out of when it last looked at the loop.
  std::map<const Pass*, const Budget*> stoppedBy;
};

class Context {
public:
  explicit Context(const PipelineOptions& options)
      : evalSteps(options.evalSteps), trainingInput(options.trainingInput),
        trialRun(options.trialRun), keepsHistory(options.collectRemarks) {}

  void countRewrite() { ++rewrites; }
  /// Counts a rewrite of the loop at `span`. `describe` runs only when remarks are wanted.
  void loopBecame(ir::Span span, llvm::function_ref<std::string()> describe);
  void loopBecame(ir::Span span, const char* description);
  /// The same where the loop stays, behind the new code, for what that cannot do.
  void loopSuperseded(ir::Span span, const char* description);
  void loopRemoved(ir::Span span, const char* reason);
  void loopIsHot(ir::Span span);

  const std::uint64_t evalSteps;
  const std::optional<std::string>& trainingInput;
  const decltype(PipelineOptions::trialRun)& trialRun;
  /// A pass sees only some of the routines, and knows the others by these.
  llvm::ArrayRef<RoutineSummary> routines;
  /// The one that is running.
  const Pass* pass = nullptr;
  /// Set for a pass that runs the program, if the list names it again.
  bool runsAgain = false;
  std::size_t rewrites = 0;
  /// By the position of the loop's `[`.
  std::map<ir::Position, LoopHistory> history;
  /// The source before this has run at compile time, and no code for it remains.
  ir::Position evaluatedBefore;
  /// Whether remarks are wanted.
  const bool keepsHistory;
};

/// A budget that runs out while this exists goes into the history of the loop at `span`.
class BudgetWatch {
public:
  BudgetWatch(Context& context, ir::Span span) : context(context), span(span) {
    Budget::lastPassed = nullptr;
  }
  BudgetWatch(const BudgetWatch&) = delete;
  BudgetWatch& operator=(const BudgetWatch&) = delete;
  ~BudgetWatch() {
    if (context.keepsHistory)
      context.history[span.first].stoppedBy[context.pass] = Budget::lastPassed;
  }

private:
  Context& context;
  ir::Span span;
};

} // namespace bfaot::passes
