#include "passes/thrift.h"

#include "ir/depth.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

bool Thrift::allows(const Pass* pass, const ir::Program& program) {
  if (llvm::is_contained(frugal, pass))
    return true;
  if (asked.empty())
    measure(program);
  return (asked.insert(pass).second || repeats) && passed == nullptr;
}

void Thrift::measure(const ir::Program& program) {
  std::size_t statements = 0;
  bool hasNames = false;
  ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
    ++statements;
    hasNames = hasNames || stmt.is<ir::Let>() || stmt.is<ir::Survey>() || stmt.is<ir::Place>();
  });
  repeats = statements <= budgets::statementsRevisited;
  if (budgets::programSize.isPassedBy(statements) ||
      (hasNames && ir::firstFreeName(program.body) > budgets::highestName))
    passed = &budgets::programSize;
  else if (budgets::programDepth.isPassedBy(ir::depthOf(program.body)))
    passed = &budgets::programDepth;
}

} // namespace bfaot::passes
