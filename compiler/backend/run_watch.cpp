#include "compiler/backend/run_watch.h"

#include "ir/movement.h"
#include "ir/sweep.h"
#include "ir/walk.h"

#include <llvm/IR/MDBuilder.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::backend {

using namespace ir;

namespace {

/// A longer trip gets a report of its own, which costs it little. So no nest is walked twice.
constexpr std::size_t heaviestTripGathered = 400;

bool scansInLoop(const Block& block, bool inLoop) {
  return llvm::any_of(block, [&](const Stmt& stmt) {
    const auto* scan = stmt.as<Scan>();
    bool found = inLoop && scan != nullptr && scan->probes > 1 && looksForZero(*scan);
    forEachBlock(stmt, [&](const Block& inner) {
      found = found || (!isFallback(stmt, inner) &&
                        scansInLoop(inner, inLoop || stmt.is<Loop>() || stmt.is<Dispatch>()));
    });
    return found;
  });
}

Stretch clearedBy(const Assign& assign) {
  Stretch cells;
  for (const Store& store : assign.stores)
    if (!store.value.isConstant() || store.value.is(0))
      cells = cells.with(store.offset);
  return cells;
}

} // namespace

bool gainsByRememberingRuns(const Program& program) {
  // A ring moves its cells.
  return !program.machine.ringSize && program.routines().empty() &&
         scansInLoop(program.body, false);
}

void RunWatch::watch(const Stmt& stmt, llvm::function_ref<void()> lower) {
  if (isBlind) {
    if (stmt.is<Jump>())
      report();
    lower();
    return;
  }
  const auto storing = [&](Stretch cells) {
    lower();
    cleared = cleared.with(cells);
  };
  visitKind(Overloaded{
                [&](const Assign& assign) { storing(clearedBy(assign)); },
                [&](const Read& read) { storing({read.offset, read.offset}); },
                [&](const Data& data) {
                  storing({data.offset, data.offset + std::ssize(data.values) - 1});
                },
                [&](const Move& move) {
                  lower();
                  cleared = cleared.from(move.distance);
                },
                [&](const Scan& scan) {
                  if (scan.mark == 0)
                    report();
                  watchWalk(scan.stride,
                            scan.mark != 0 ? Stretch{scan.offset, scan.offset} : Stretch(), lower);
                },
                [&](const OneOf<Loop, Repeat> auto& loop) { watchTrips(loop.body, lower); },
                [&](const If& branch) {
                  Blocks arms{.reportAtEnd = false, .atStart = cleared};
                  if (branch.guarded)
                    arms.fallback = branch.otherwise;
                  watchBlocks(arms, lower);
                },
                [&](const OneOf<Let, Survey, Place> auto&) {
                  watchBlocks({.reportAtEnd = false, .atStart = cleared}, lower);
                },
                [&](const OneOf<Goto, Dispatch, Jump, Call, Turn> auto&) {
                  report();
                  watchBlocks({.reportAtEnd = true}, lower);
                },
                [&](const OneOf<Write, Print, Routines, Check, Overflow, Dump, Tally, TallyScan,
                                Heat, Expect> auto&) { lower(); },
            },
            stmt.node);
}

void RunWatch::watchBlock(llvm::ArrayRef<Stmt> block, llvm::function_ref<void()> lower) {
  if (isBlind) {
    lower();
    return;
  }
  const llvm::SaveAndRestore rare(
      isBlind, blocks.isRare || (!block.empty() && block.data() == blocks.fallback.data()));
  cleared = isBlind ? Stretch() : blocks.atStart;
  lower();
  if (blocks.reportAtEnd || isBlind)
    report();
  blocks.atEnds = blocks.atEnds.with(cleared);
}

void RunWatch::watchBlocks(Blocks inner, llvm::function_ref<void()> lower) {
  const llvm::SaveAndRestore innermost(blocks, inner);
  lower();
  cleared = blocks.atEnds;
}

/// A trip whose shift is known has no scan, so its stores can wait for the end of the loop.
void RunWatch::watchTrips(const Block& trip, llvm::function_ref<void()> lower) {
  const Shift shift =
      weight(trip, heaviestTripGathered) <= heaviestTripGathered ? shiftOf(trip) : Shift();
  if (!shift) {
    report();
    watchBlocks({.reportAtEnd = true}, lower);
  } else if (*shift == 0) {
    watchBlocks({.reportAtEnd = false, .atEnds = cleared}, lower);
  } else {
    // Vector code does not lower the block.
    const std::optional<Sweep> sweep = asSweep(trip);
    watchWalk(*shift, sweep ? clearedBy(sweep->trip).from(*shift) : Stretch(), lower);
  }
}

void RunWatch::watchWalk(Offset stride, Stretch known, llvm::function_ref<void()> lower) {
  const TapeCache::Pointer start = tape.pointer();
  watchBlocks({.reportAtEnd = false, .atEnds = known.with(cleared)}, lower);
  if (const Stretch cells = std::exchange(cleared, {}); !cells.empty()) {
    const TapeCache::Pointer end = tape.pointer();
    llvm::Value* first = tape.address(stride > 0 ? start : end, cells.low);
    report(first, tape.address(stride > 0 ? end : start, cells.high));
  }
}

void RunWatch::report() {
  if (isBlind) {
    runtime.call(builder, "forget_all_runs", builder.getVoidTy(), {});
  } else if (const Stretch cells = std::exchange(cleared, {}); !cells.empty()) {
    llvm::Value* first = tape.address(cells.low);
    report(first, tape.address(cells.high));
  }
}

void RunWatch::report(llvm::Value* first, llvm::Value* last) {
  const auto newBlock = [&](const char* name) {
    return llvm::BasicBlock::Create(builder.getContext(), name,
                                    builder.GetInsertBlock()->getParent());
  };
  llvm::BasicBlock* beyond = newBlock("runs.beyond");
  llvm::BasicBlock* near = newBlock("runs.near");
  llvm::BasicBlock* end = newBlock("go.on");
  builder.CreateCondBr(builder.CreateICmpULT(last, runtime.endOfRuns(builder, false)), end, beyond,
                       llvm::MDBuilder(builder.getContext()).createLikelyBranchWeights());
  builder.SetInsertPoint(beyond);
  builder.CreateCondBr(builder.CreateICmpUGT(first, runtime.endOfRuns(builder, true)), end, near);
  builder.SetInsertPoint(near);
  runtime.call(builder, "forget_runs", builder.getVoidTy(), {first, last});
  builder.CreateBr(end);
  builder.SetInsertPoint(end);
}

} // namespace bfaot::backend
