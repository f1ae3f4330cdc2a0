// Scans: cells tested singly, in line, and then the runtime's vector scan.
#include "compiler/backend/function_lowering.h"

namespace bfaot::backend {
namespace {

/// Tests before the loop, and in each of its trips. Each has a branch of its own, which halves the
/// cost of a cell and lets the processor learn each site's usual length.
constexpr unsigned leadingProbes = 2;
constexpr unsigned probesPerTrip = 4;
/// So few tests need no loop at all.
constexpr unsigned mostProbesInLine = 12;

} // namespace

struct FunctionLowering::ScanState {
  const ir::Scan& scan;
  ir::Span span;
  /// The cell to test next, and its value if that is at hand.
  llvm::Value* cell;
  llvm::Value* value;
  /// The cell at which the scan stops, first in the block that follows it.
  llvm::PHINode* found;
};

void FunctionLowering::probe(ScanState& state) {
  llvm::Value* value = std::exchange(state.value, nullptr);
  if (value == nullptr)
    value = builder.CreateLoad(cellType, state.cell, "probed");
  llvm::BasicBlock* next = newBlock("scan", state.span);
  builder.CreateCondBr(builder.CreateICmpEQ(value, number(state.scan.target), "stop"),
                       state.found->getParent(), next);
  state.found->addIncoming(state.cell, builder.GetInsertBlock());

  continueIn(next);
  if (state.scan.mark != 0)
    builder.CreateStore(wrapped(builder,
                                builder.CreateAdd(value, number(state.scan.mark), "marked"),
                                context.program.machine.width),
                        state.cell);
  state.cell = builder.CreateGEP(cellType, state.cell, builder.getInt64(state.scan.stride), "next");
  if (state.scan.mark != 0 && needsPacing(state.scan.stride))
    state.cell = paced(state.cell, value);
  if (context.checksPointer)
    faultUnlessOnTape(state.cell, {});
}

/// Without a number of trips, the loop ends only where the scan does.
void FunctionLowering::probeInLoop(ScanState& state, unsigned cellsPerTrip,
                                   std::optional<unsigned> trips) {
  llvm::Value* start = state.cell;
  llvm::PHINode* current = loopFrom(start, "scan.loop", state.span);
  llvm::BasicBlock* repeat = current->getParent();
  state.cell = current;
  for (unsigned i = 0; i < cellsPerTrip; ++i)
    probe(state);
  current->addIncoming(state.cell, builder.GetInsertBlock());
  if (!trips) {
    builder.CreateBr(repeat);
    return;
  }

  const ir::Offset distance = state.scan.stride * *trips * cellsPerTrip;
  llvm::Value* limit = builder.CreateGEP(cellType, start, builder.getInt64(distance), "limit");
  llvm::BasicBlock* vector = newBlock("scan.vector", state.span);
  builder.CreateCondBr(builder.CreateICmpEQ(state.cell, limit, "long"), vector, repeat);
  continueIn(vector);
}

/// Where a target that is put there for a while stops the scan at no cost: just off the tape, in
/// the margin, or just past the step limit. A scan for zero ends with the data, and needs none for
/// that.
llvm::Value* FunctionLowering::sentinelFor(const ir::Scan& scan) {
  if (!scan.bounded && (stepsLeft == nullptr || scan.target == 0))
    return nullptr;
  llvm::Value* start = tape.address(scan.offset);
  llvm::Value* trips = context.runtime.stridesOnTape(builder, start, scan.stride);
  if (stepsLeft != nullptr) {
    llvm::Value* left = builder.CreateLoad(builder.getInt64Ty(), stepsLeft, "steps");
    llvm::Value* each = builder.getInt64(context.scanTripsPerStep);
    llvm::Value* tooMany = builder.CreateMul(builder.CreateAdd(left, builder.getInt64(1)), each);
    trips = builder.CreateSelect(builder.CreateICmpULT(left, builder.CreateUDiv(trips, each)),
                                 tooMany, trips);
  }
  return builder.CreateGEP(cellType, start, builder.CreateMul(trips, builder.getInt64(scan.stride)),
                           "sentinel");
}

void FunctionLowering::lower(const ir::Scan& scan, ir::Span span) {
  llvm::Value* first = tape.load(scan.offset);
  tape.release();
  llvm::Value* sentinel = sentinelFor(scan);
  llvm::Value* displaced = nullptr;
  if (sentinel != nullptr) {
    displaced = builder.CreateLoad(cellType, sentinel);
    builder.CreateStore(number(scan.target), sentinel);
    first = nullptr;
  }
  llvm::BasicBlock* end = newBlock("scan.end", span);
  llvm::Value* const origin = tape.address(scan.offset);
  ScanState state{scan, span, origin, first,
                  llvm::IRBuilder<>(end).CreatePHI(builder.getPtrTy(), 2, "found")};

  const bool inLine = scan.probes && *scan.probes <= mostProbesInLine;
  const unsigned leading = quick ? 1 : inLine ? std::max(*scan.probes, 1U) : leadingProbes;
  for (unsigned i = 0; i < leading; ++i)
    probe(state);
  const unsigned cellsPerTrip = quick ? 1 : probesPerTrip;
  // The runtime adds marks in whole bytes.
  if (!scan.probes || (scan.mark != 0 && !context.program.machine.width.fillsItsBytes())) {
    probeInLoop(state, cellsPerTrip, std::nullopt);
  } else {
    if (*scan.probes > leading)
      probeInLoop(state, cellsPerTrip, llvm::divideCeil(*scan.probes - leading, cellsPerTrip));
    llvm::Value* stop =
        context.runtime.callScan(builder, scan, state.cell, runs && runs->isWatching());
    state.found->addIncoming(stop, builder.GetInsertBlock());
    builder.CreateBr(end);
  }

  continueIn(end);
  tape.repoint(state.found, scan.offset);
  if (scan.counted)
    tallySteps(
        {*scan.counted, ir::Tally::Counter::Trips, ir::constant(context.program.machine.width, 1)},
        origin, state.found, scan.stride);
  if (sentinel != nullptr)
    builder.CreateStore(displaced, sentinel);
  spendOnWalk(origin, state.found, scan.stride * context.scanTripsPerStep, span);
  if (sentinel != nullptr && !scan.bounded)
    faultUnlessOnTape(state.found, {});
  if (!scan.bounded)
    tape.learn(scan.offset, number(scan.target));
  showPointer();
}

} // namespace bfaot::backend
