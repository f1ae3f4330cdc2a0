// Keeps the runtime's memory of long scans true, while one function is being lowered.
//
// The runtime remembers runs of cells in which a scan found no zero, and lets later scans skip
// them. That is sound, at every width, if each store that may be of a zero is reported before the
// next scan. Stores are gathered for as long as their distance from the pointer is known, so most
// code between two scans makes one report, and that is one comparison unless a run is near.
#pragma once

#include "compiler/backend/runtime_symbols.h"
#include "compiler/backend/tape_cache.h"

namespace bfaot::backend {

/// Whether the program may scan the same run again, and has little enough code to watch.
bool gainsByRememberingRuns(const ir::Program& program);

class RunWatch {
public:
  RunWatch(llvm::IRBuilder<>& builder, TapeCache& tape, RuntimeSymbols& runtime, bool quick)
      : builder(builder), tape(tape), runtime(runtime),
        blocks{.reportAtEnd = true, .isRare = quick} {}

  /// Each statement and each block must be lowered through these.
  void watch(const ir::Stmt& stmt, llvm::function_ref<void()> lower);
  void watchBlock(llvm::ArrayRef<ir::Stmt> block, llvm::function_ref<void()> lower);
  /// Call before other code takes over the pointer.
  void report();
  /// Code that runs rarely is not worth watching. It forgets all runs, and must remember none.
  bool isWatching() const { return !isBlind; }

private:
  /// The blocks of the statement that is being lowered.
  struct Blocks {
    bool reportAtEnd;
    ir::Stretch atStart = {};
    ir::Stretch atEnds = {};
    /// If not all of them are, one may be.
    bool isRare = false;
    llvm::ArrayRef<ir::Stmt> fallback = {};
  };

  void watchBlocks(Blocks inner, llvm::function_ref<void()> lower);
  void watchTrips(const ir::Block& trip, llvm::function_ref<void()> lower);
  /// For stores at the same offsets from every pointer on the way. `lower` goes by `stride`.
  void watchWalk(ir::Offset stride, ir::Stretch known, llvm::function_ref<void()> lower);
  void report(llvm::Value* first, llvm::Value* last);

  llvm::IRBuilder<>& builder;
  TapeCache& tape;
  RuntimeSymbols& runtime;
  bool isBlind = false;
  /// Holds the cells that may have become zero since the last report.
  ir::Stretch cleared;
  Blocks blocks;
};

} // namespace bfaot::backend
