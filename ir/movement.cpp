#include "ir/movement.h"

#include "ir/walk.h"

namespace bfaot::ir {

Shift shiftOf(const Stmt& stmt, llvm::function_ref<Shift(const Block&)> ofBlock) {
  llvm::SmallVector<Shift, 2> inner;
  forEachBlock(stmt, [&](const Block& block) { inner.push_back(ofBlock(block)); });
  return visitKind(
      Overloaded{
          [](const Move& move) { return Shift(move.distance); },
          [&](const If&) { return inner[0] == inner[1] ? inner[0] : Shift(); },
          [&](const OneOf<Loop, Repeat> auto&) { return inner[0] == 0 ? inner[0] : Shift(); },
          [&](const OneOf<Let, Survey, Place> auto&) { return inner[0]; },
          [](const OneOf<Scan, Goto, Dispatch, Jump, Routines, Call> auto&) { return Shift(); },
          [](const OneOf<Assign, Read, Write, Print, Data, Check, Overflow, Turn, Dump, Tally,
                         TallyScan, Heat, Expect> auto&) { return Shift(0); },
      },
      stmt.node);
}

Shift shiftOf(llvm::ArrayRef<Stmt> block) {
  Offset total = 0;
  for (const Stmt& stmt : block) {
    const Shift shift = shiftOf(stmt, [](const Block& inner) { return shiftOf(inner); });
    if (!shift)
      return std::nullopt;
    total += *shift;
  }
  return total;
}

} // namespace bfaot::ir
