// vector-sweeps: a sweep over narrow records, such as the block move `[[-<+>]>]`, runs many trips
// at once in vector registers.
//
// That takes trips which do not depend on one another. The usual obstacle is a cell that one trip
// clears and the next fills. After the first trip that constant is known, so later trips need
// neither store nor read it, and it is stored once, at the end; after a fault nobody sees it. The
// rest is a hint, which cannot change what the program means. Nothing here depends on the width.
#include "ir/substitute.h"
#include "ir/sweep.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A vector that holds fewer than two records is no faster than the plain loop.
constexpr Offset widestRecordBytes = 8;

std::vector<Store>& storesOf(Loop& sweep) {
  return sweep.body.end()[-2].as<Assign>()->stores;
}

/// Takes out of `later`, a copy of the loop, the constants that the next trip overwrites. Returns
/// their stores as they must be made after the last trip.
Assign deferConstants(Loop& later, Offset stride) {
  std::vector<Store>& stores = storesOf(later);
  Assign deferred;
  for (const Store& store : stores) {
    const Offset seenNext = store.offset - stride;
    if (store.value.isConstant() && seenNext != later.offset &&
        std::ranges::count(stores, seenNext, &Store::offset) > 0 &&
        std::ranges::count(deferred.stores, store.offset + stride, &Store::offset) == 0)
      deferred.stores.push_back({seenNext, store.value});
  }
  for (const Store& known : deferred.stores) {
    std::erase_if(stores,
                  [&](const Store& store) { return store.offset == known.offset + stride; });
    for (Stmt& stmt : later.body)
      forEachExpr(stmt, [&](Expr& value) {
        value = replace(value, cell(known.value.width(), known.offset), known.value);
      });
  }
  return deferred;
}

/// A chain of deferred stores would leave a cell that no trip stores.
bool overwritesAll(const std::vector<Store>& stores, const Assign& deferred) {
  return llvm::all_of(deferred.stores, [&](const Store& known) {
    return std::ranges::count(stores, known.offset, &Store::offset) > 0;
  });
}

} // namespace

void vectorizeSweeps(Program& program, Context& context) {
  const Width width = program.machine.width;
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<Sweep> sweep = asSweep(loop.body);
    if (loop.vector || !sweep || std::abs(sweep->stride) * width.bytes() > widestRecordBytes)
      return std::nullopt;
    Loop later = loop;
    later.vector = true;
    Assign deferred = deferConstants(later, sweep->stride);
    if (!asIndependentSweep(later) || !overwritesAll(storesOf(later), deferred))
      return std::nullopt;

    context.countRewrite();
    if (deferred.stores.empty())
      return blockOf(Stmt{std::move(later), span});
    append(loop.body, blockOf(Stmt{std::move(later), span}, Stmt{std::move(deferred), span}));
    return blockOf(ifStmt(cell(width, loop.offset), std::move(loop.body), span));
  });
}

} // namespace bfaot::passes
