// Says which entries of a pipeline a very large or very deep program can afford.
#pragma once

#include "passes/budgets.h"
#include "passes/pipeline.h"

#include <llvm/ADT/SmallPtrSet.h>

namespace bfaot::passes {

class Thrift {
public:
  /// Takes each entry in turn, with the program as it then is. The passes of -O1 always run. They
  /// shrink a program, so it is measured only when another one is due.
  bool allows(const Pass* pass, const ir::Program& program);

  /// The budget that has kept all other passes out, if one has.
  const Budget* passed = nullptr;

private:
  void measure(const ir::Program& program);

  std::vector<const Pass*> frugal = pipelineFor(1);
  llvm::SmallPtrSet<const Pass*, 16> asked;
  bool repeats = true;
};

} // namespace bfaot::passes
