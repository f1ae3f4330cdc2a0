// The pointer and the cells as SSA values, while one function is being lowered.
//
// Building SSA here spares LLVM its slowest passes, those that reason about memory. Any cell may
// be stored or forgotten at any time, so what is cached affects speed only.
#pragma once

#include "compiler/backend/namer.h"
#include "ir/width.h"

#include <llvm/IR/IRBuilder.h>

#include <map>

namespace bfaot::backend {

class TapeCache {
public:
  struct Entry {
    llvm::Value* value;
    /// The tape does not have the value yet.
    bool unstored;
  };

  /// It is `displacement` cells from `base`, so a move costs no instruction.
  struct Pointer {
    llvm::Value* base;
    ir::Offset displacement;
  };

  struct State {
    llvm::Value* base = nullptr;
    ir::Offset displacement = 0;
    /// By distance from `base`.
    std::map<ir::Offset, Entry> cells;
  };

  /// One way into a block. Its own block has no terminator yet.
  struct Arrival {
    llvm::BasicBlock* block;
    State state;
  };

  /// The phis of a loop's first block.
  struct Header {
    llvm::PHINode* base;
    State state;
  };

  TapeCache(llvm::IRBuilder<>& builder, Namer& namer, llvm::IntegerType* cellType,
            llvm::Value* pointer);

  Pointer pointer() const { return {state.base, state.displacement}; }
  llvm::Value* address(Pointer from, ir::Offset offset);
  llvm::Value* address(ir::Offset offset) { return address(pointer(), offset); }
  llvm::Value* load(ir::Offset offset);
  void store(ir::Offset offset, llvm::Value* value);
  /// Records what a cell is known to hold already.
  void learn(ir::Offset offset, llvm::Value* value);
  void move(ir::Offset distance) { state.displacement += distance; }
  /// Makes `cell` the address of the cell at `offset`. Nothing may be unstored.
  void repoint(llvm::Value* cell, ir::Offset offset);

  void writeBackAll();
  /// Brings the tape up to date, and forgets every cell but `kept`, which are loaded.
  void keepOnly(llvm::ArrayRef<ir::Offset> kept);
  void release() { keepOnly({}); }

  /// Loads on a rare path what the usual one has, so that a join costs that one nothing.
  void catchUp(Arrival& rare, const State& usual) { loadWhatOtherHas(rare, usual, false); }
  /// Continues in `joint`, to which both arrivals get a branch.
  void join(Arrival first, Arrival second, llvm::BasicBlock* joint);
  /// Branches to `block` and continues there, with a phi for the pointer and each cached cell.
  /// Cells for which `changes` holds are left unstored from trip to trip.
  Header enterLoop(llvm::BasicBlock* block, llvm::function_ref<bool(ir::Offset)> changes);
  /// Gives the header's phis their values for the next trip, coming from the current block.
  void closeLoop(const Header& header);

  State state;
  /// Whether store() waits until it must write to the tape.
  bool deferStores = false;
  /// False where LLVM's quick register allocator would spill whatever outlives a block.
  bool carriesAcrossBlocks = true;

private:
  llvm::Value* named(llvm::Value* value, const char* role, ir::Offset offset);
  void writeBack(ir::Offset offset, Entry& entry);
  void loadWhatOtherHas(Arrival& arrival, const State& other, bool constantsOnly);
  void prepareForJoin(Arrival& arrival, const State& other, ir::Offset displacement);

  llvm::IRBuilder<>& builder;
  Namer& namer;
  llvm::IntegerType* cellType;
};

} // namespace bfaot::backend
