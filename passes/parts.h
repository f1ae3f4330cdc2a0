// Runs passes on a program in parts, which are worked on at the same time.
//
// A pass knows only a routine's summary where it is called, and nothing of its callers. So the
// routines can be dealt out to programs of their own, and the result is the same for any number of
// threads. Most programs have none, and are one part.
#pragma once

#include "passes/context.h"

#include <llvm/ADT/SmallPtrSet.h>

#include <deque>

namespace bfaot::passes {

class Parts {
public:
  Parts(ir::Program& program, const PipelineOptions& options);

  /// Returns the number of rewrites, and leaves the program whole.
  std::size_t run(const Pass& pass, bool runsAgain);
  /// What has happened in all parts.
  const Context& gather();

private:
  struct Part {
    Context context;
    /// The routines that it has; none for the first part, which has the rest of the program.
    std::size_t first = 0;
    std::size_t count = 0;
    /// The passes that have run on it since another one last changed it.
    llvm::SmallPtrSet<const Pass*, 16> done = {};

    std::size_t run(const Pass& pass, ir::Program& code);
  };

  std::size_t runOnEach(const Pass& pass);
  std::size_t runOnWhole(const Pass& pass);
  std::size_t runWithProgram(const Pass& pass, bool runsAgain);
  void summarize(const Part& part);
  /// Tells whether a part has changed, nearly always.
  std::size_t weightOf(const Part& part) const;

  ir::Program& program;
  const PipelineOptions& options;
  std::deque<Part> parts;
  std::vector<RoutineSummary> summaries;
};

} // namespace bfaot::passes
