#include "compiler/backend/tape_cache.h"

#include "compiler/backend/reach.h"

namespace bfaot::backend {

TapeCache::TapeCache(llvm::IRBuilder<>& builder, Namer& namer, llvm::IntegerType* cellType,
                     llvm::Value* pointer)
    : state{pointer, 0, {}}, builder(builder), namer(namer), cellType(cellType) {}

/// `cell2` is two cells right of the pointer, and `cell-2` two cells left.
llvm::Value* TapeCache::named(llvm::Value* value, const char* role, ir::Offset offset) {
  namer.name(value, namer.current, role, offset);
  return value;
}

llvm::Value* TapeCache::address(Pointer from, ir::Offset offset) {
  const ir::Offset distance = from.displacement + offset;
  if (distance == 0)
    return from.base;
  return named(builder.CreateGEP(cellType, from.base, builder.getInt64(distance)), "at", offset);
}

llvm::Value* TapeCache::load(ir::Offset offset) {
  const auto [entry, isNew] = state.cells.try_emplace(state.displacement + offset);
  if (isNew)
    entry->second = {named(builder.CreateLoad(cellType, address(offset)), "cell", offset), false};
  return entry->second.value;
}

void TapeCache::store(ir::Offset offset, llvm::Value* value) {
  Entry& entry = state.cells[state.displacement + offset];
  entry = {named(value, "cell", offset), true};
  if (!deferStores)
    writeBack(offset, entry);
}

void TapeCache::learn(ir::Offset offset, llvm::Value* value) {
  state.cells[state.displacement + offset].value = value;
}

void TapeCache::repoint(llvm::Value* cell, ir::Offset offset) {
  state = {cell, -offset, {}};
}

void TapeCache::writeBack(ir::Offset offset, Entry& entry) {
  if (entry.unstored)
    builder.CreateStore(entry.value, address(offset));
  entry.unstored = false;
}

void TapeCache::writeBackAll() {
  for (auto& [key, entry] : state.cells)
    writeBack(key - state.displacement, entry);
}

void TapeCache::keepOnly(llvm::ArrayRef<ir::Offset> kept) {
  for (auto cell = state.cells.begin(); cell != state.cells.end();) {
    const ir::Offset offset = cell->first - state.displacement;
    if (llvm::is_contained(kept, offset)) {
      ++cell;
      continue;
    }
    writeBack(offset, cell->second);
    cell = state.cells.erase(cell);
  }
  for (const ir::Offset offset : kept)
    load(offset);
}

void TapeCache::loadWhatOtherHas(Arrival& arrival, const State& other, bool constantsOnly) {
  builder.SetInsertPoint(arrival.block);
  state = std::move(arrival.state);
  for (const auto& [key, entry] : other.cells)
    if (const ir::Offset offset = key - other.displacement;
        (!constantsOnly || llvm::isa<llvm::Constant>(entry.value)) && std::abs(offset) <= freeReach)
      load(offset);
  arrival.state = std::move(state);
}

/// Leaves the arrival with the cells that both sides have, keyed as `displacement` asks.
void TapeCache::prepareForJoin(Arrival& arrival, const State& other, ir::Offset displacement) {
  builder.SetInsertPoint(arrival.block);
  state = std::move(arrival.state);
  arrival.state = {address(-displacement), displacement, {}};
  for (auto& [key, entry] : state.cells) {
    const ir::Offset offset = key - state.displacement;
    const bool shared = other.cells.contains(other.displacement + offset);
    if (!shared || !deferStores)
      writeBack(offset, entry);
    if (shared)
      arrival.state.cells.emplace(displacement + offset, entry);
  }
}

void TapeCache::join(Arrival first, Arrival second, llvm::BasicBlock* joint) {
  // A constant that reaches a later addition through memory makes it wait for the store. With a
  // load on the other side it comes through a phi, and LLVM removes both if nothing uses it.
  if (carriesAcrossBlocks) {
    loadWhatOtherHas(first, second.state, true);
    loadWhatOtherHas(second, first.state, true);
  }
  const ir::Offset displacement = first.state.displacement;
  prepareForJoin(first, second.state, displacement);
  builder.CreateBr(joint);
  prepareForJoin(second, first.state, displacement);
  builder.CreateBr(joint);

  builder.SetInsertPoint(joint);
  const auto either = [&](llvm::Value* a, llvm::Value* b, const char* name) -> llvm::Value* {
    if (a == b)
      return a;
    llvm::PHINode* phi = builder.CreatePHI(a->getType(), 2, name);
    phi->addIncoming(a, first.block);
    phi->addIncoming(b, second.block);
    return phi;
  };
  state = {either(first.state.base, second.state.base, "pointer"), displacement, {}};
  for (const auto& [key, a] : first.state.cells) {
    const Entry& b = second.state.cells.at(key);
    const bool unstored = a.unstored || b.unstored;
    // Outside a loop that holds cells, a phi would tie up a register to save a cheap load.
    const bool known = llvm::isa<llvm::Constant>(a.value) || llvm::isa<llvm::Constant>(b.value);
    if (deferStores || a.value == b.value || (known && carriesAcrossBlocks))
      state.cells[key] = {named(either(a.value, b.value, ""), "cell", key - displacement),
                          unstored};
  }
}

TapeCache::Header TapeCache::enterLoop(llvm::BasicBlock* block,
                                       llvm::function_ref<bool(ir::Offset)> changes) {
  for (auto& [key, entry] : state.cells)
    entry.unstored = entry.unstored || changes(key - state.displacement);
  llvm::BasicBlock* entryBlock = builder.GetInsertBlock();
  builder.CreateBr(block);
  builder.SetInsertPoint(block);

  const auto carry = [&](llvm::Value* initial, const char* name) {
    llvm::PHINode* phi = builder.CreatePHI(initial->getType(), 2, name);
    phi->addIncoming(initial, entryBlock);
    return phi;
  };
  llvm::PHINode* base = carry(state.base, "pointer");
  state.base = base;
  for (auto& [key, entry] : state.cells)
    entry.value = named(carry(entry.value, ""), "cell", key - state.displacement);
  return {base, state};
}

void TapeCache::closeLoop(const Header& header) {
  llvm::SmallVector<ir::Offset> held;
  for (const auto& [key, entry] : header.state.cells)
    held.push_back(key - header.state.displacement);
  keepOnly(held);

  State next{address(-header.state.displacement), header.state.displacement, {}};
  for (const auto& [key, expected] : header.state.cells) {
    const ir::Offset offset = key - header.state.displacement;
    Entry& entry = state.cells.at(state.displacement + offset);
    if (!expected.unstored)
      writeBack(offset, entry);
    llvm::cast<llvm::PHINode>(expected.value)->addIncoming(entry.value, builder.GetInsertBlock());
    next.cells.emplace(key, entry);
  }
  header.base->addIncoming(next.base, builder.GetInsertBlock());
  state = std::move(next);
}

} // namespace bfaot::backend
