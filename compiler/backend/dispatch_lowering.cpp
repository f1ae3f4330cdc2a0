// A dispatch: a block for each arm, and branches between them. The cells that most arms read
// go along in registers, and are on the tape too.
#include "compiler/backend/function_lowering.h"

#include "ir/substitute.h"
#include "ir/walk.h"

#include <llvm/Support/SaveAndRestore.h>

#include <set>

namespace bfaot::backend {
namespace {

/// Half of x86's registers stay free for the arms' own work.
constexpr std::size_t mostHeld = 6;
constexpr std::size_t fewestArmsReading = 2;

/// Those that the arms read before they move or branch.
std::vector<ir::Offset> cellsToHold(const ir::Dispatch& dispatch) {
  std::map<ir::Offset, std::size_t> readers;
  for (const ir::Block& arm : dispatch.arms) {
    std::set<ir::Offset> read;
    for (const ir::Stmt& stmt : arm) {
      ir::forEachExpr(stmt, [&](const ir::Expr& value) {
        ir::forEachCell(value, [&](ir::Offset offset) { read.insert(offset); });
      });
      if (!stmt.is<ir::Assign>() && !stmt.is<ir::Heat>() && !stmt.is<ir::Check>())
        break;
    }
    for (const ir::Offset offset : read)
      ++readers[offset];
  }
  std::vector<ir::Offset> held;
  for (const auto& [offset, count] : readers)
    if (count >= fewestArmsReading)
      held.push_back(offset);
  std::ranges::stable_sort(held, std::greater(), [&](ir::Offset each) { return readers[each]; });
  held.resize(std::min(held.size(), mostHeld));
  return held;
}

void arrive(llvm::BasicBlock* arm, llvm::ArrayRef<llvm::Value*> values, llvm::BasicBlock* from) {
  for (const auto& [phi, value] : llvm::zip(arm->phis(), values))
    phi.addIncoming(value, from);
}

} // namespace

llvm::SmallVector<llvm::Value*> FunctionLowering::leaveArm() {
  tape.keepOnly(table.held);
  tape.writeBackAll();
  llvm::SmallVector<llvm::Value*> values = {tape.address(0)};
  for (const ir::Offset offset : table.held)
    values.push_back(tape.load(offset));
  return values;
}

void FunctionLowering::jumpTo(std::size_t arm, ir::Span span) {
  const llvm::SmallVector<llvm::Value*> values = leaveArm();
  if (arm <= table.arm)
    spendOnJumpBack(span);
  arrive(table.starts[arm], values, builder.GetInsertBlock());
  builder.CreateBr(table.starts[arm]);
}

void FunctionLowering::lower(const ir::Dispatch& dispatch, ir::Span span) {
  const llvm::SaveAndRestore innermost(
      table, Table{quick ? std::vector<ir::Offset>() : cellsToHold(dispatch), {}});
  for (std::size_t arm = 0; arm <= dispatch.arms.size(); ++arm) {
    table.starts.push_back(newBlock(arm < dispatch.arms.size() ? "arm" : "end", span));
    llvm::IRBuilder<> phis(table.starts.back());
    phis.CreatePHI(builder.getPtrTy(), 2, "pointer");
    for (std::size_t index = 0; index < table.held.size(); ++index)
      phis.CreatePHI(cellType, 2, "held");
  }
  if (stepsLeft != nullptr) {
    table.armsPassed = newVariable("passed");
    builder.CreateStore(builder.getInt64(0), table.armsPassed);
  }
  for (std::size_t arm = 0; arm <= dispatch.arms.size(); ++arm) {
    llvm::BasicBlock* start = table.starts[arm];
    const llvm::SmallVector<llvm::Value*> values = leaveArm();
    arrive(start, values, builder.GetInsertBlock());
    builder.CreateBr(start);
    continueIn(start);
    table.arm = arm;
    tape.repoint(&start->front(), 0);
    for (const auto& [offset, phi] : llvm::zip(table.held, llvm::drop_begin(start->phis())))
      tape.learn(offset, &phi);
    showPointer();
    if (arm < dispatch.arms.size())
      lowerBlock(dispatch.arms[arm]);
  }
}

void FunctionLowering::lower(const ir::Jump& jump, ir::Span span) {
  const std::size_t end = table.starts.size() - 1;
  // A jump back may go round the loop that would have checked.
  if (context.checksPointer)
    faultUnlessOnTape(tape.address(0), {});
  if (jump.arm.isConstant()) {
    jumpTo(std::min<ir::Value>(jump.arm.number(), end), span);
  } else {
    llvm::Value* arm = expressions().value(jump.arm);
    const llvm::SmallVector<llvm::Value*> values = leaveArm();
    llvm::BasicBlock* from = builder.GetInsertBlock();
    const auto reach = [&](std::size_t index) {
      if (stepsLeft == nullptr || index > table.arm) {
        arrive(table.starts[index], values, from);
        return table.starts[index];
      }
      llvm::BasicBlock* back = newBlock("jump.back", span);
      continueIn(back);
      jumpTo(index, span);
      return back;
    };
    llvm::SwitchInst* cases = builder.CreateSwitch(arm, reach(end));
    for (std::size_t index = 0; index < end && index <= jump.arm.upperBound(); ++index)
      cases->addCase(number(index), reach(index));
  }
  // Whatever follows is still lowered, into a block that nothing reaches.
  continueIn(newBlock("after.jump", span));
}

} // namespace bfaot::backend
