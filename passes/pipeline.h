// The table of passes, and running a list of them. This is all that the driver needs of passes/.
#pragma once

#include "ir/program.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace bfaot::passes {

class Context;

struct Pass {
  /// Most passes take each part of a program by itself, as parts.h describes. The others
  /// need it whole, and some of those run it.
  enum class Scope : std::uint8_t { Part, Whole, Run };

  std::string_view name;
  std::string_view summary;
  void (*run)(ir::Program&, Context&);
  Scope scope = Scope::Part;
  /// A set of Instrumentation. The pass is left out for a program that has any of it.
  unsigned loses = 0;
};

llvm::ArrayRef<Pass> allPasses();
/// Null if no pass has the name.
const Pass* findPass(std::string_view name);
/// The passes of -O0 to -O3, in order. A pass may appear more than once.
std::vector<const Pass*> pipelineFor(unsigned level);
/// The evaluator's budget when the user names none.
std::uint64_t defaultEvalSteps(unsigned level);

struct PassReport {
  const Pass* pass;
  std::size_t rewrites;
  double seconds;
};

struct PipelineOptions {
  std::uint64_t evalSteps = 0;
  bool collectRemarks = false;
  std::function<void(const PassReport&, const ir::Program&)> afterPass = {};
  /// What the `heat` pass gives the program to read.
  std::optional<std::string> trainingInput = std::nullopt;
  /// Runs the work on this thread, and at the same time on others whose stacks fit any IR. The
  /// result does not depend on how many there are.
  std::function<void(llvm::function_ref<void()>)> runOnThreads = {};
  /// Makes the `heat` pass's run in its place, and tells how often that entered each block.
  std::function<llvm::DenseMap<const ir::Block*, std::uint64_t>(const ir::Program&)> trialRun = {};
};

struct Remark {
  /// A loop that is improved is still there, with other code that takes trips from it.
  enum class Fate : std::uint8_t { Solved, Improved, Stays, Removed };

  ir::Position position;
  std::string text;
  ir::Span span = {};
  Fate fate = Fate::Stays;
};

/// Leaves out a pass if nothing has changed since it last found nothing to do, so a list may repeat
/// passes as often as they could be needed. Recurses as deep as the program nests. When asked for
/// remarks, returns one for each loop of the given program, in source order.
std::vector<Remark> runPipeline(ir::Program& program, llvm::ArrayRef<const Pass*> pipeline,
                                const PipelineOptions& options);

} // namespace bfaot::passes
