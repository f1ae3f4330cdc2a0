// The invariant: each cell that has let a trip of the way out begin is still not zero. One trip
// keeps it, and so does the code that follows, so the scan back passes all of those cells.
#include "compiler/prove/return_trip.h"

#include "compiler/prove/flow.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::prove {
namespace {

bool onlyMoves(CodeRef code) {
  return llvm::all_of(code, [](const Step* step) { return step->kind == Kind::Move; });
}

/// The cell whose being zero ends the loop.
std::optional<Offset> testedCell(const Step& step) {
  const std::optional<Setting> root =
      step.kind == Kind::While ? rootOf(step.condition()) : std::nullopt;
  return root && root->atom->symbol == Symbol::Cell && root->value == 0
             ? std::optional(root->atom->index)
             : std::nullopt;
}

/// The code must move by a fixed amount.
void collectStores(CodeRef code, Offset pointer, std::set<Offset>& positions) {
  for (const Step* step : code) {
    if (step->kind == Kind::Assign || step->kind == Kind::Read)
      for (const Offset offset : step->cells)
        positions.insert(pointer + offset);
    for (const Code& block : step->blocks)
      collectStores(block, pointer, positions);
    pointer += *step->shift;
  }
}

bool leavesNonZero(CodeRef code, Offset position, Fact atStart) {
  Facts facts(false);
  facts.set(position, atStart);
  Flow().pass(code, facts);
  return !facts.isReachable() || !facts.at(position - *shiftOf(code)).allows(0);
}

/// For the cells at `last`, `last - stride` and so on.
bool keepsNonZero(CodeRef code, Offset last, Offset stride) {
  std::set<Offset> positions;
  collectStores(code, 0, positions);
  return llvm::all_of(positions, [&](Offset position) {
    return (last - position) % stride != 0 || (last - position) / stride < 0 ||
           leavesNonZero(code, position, Fact::nonZero());
  });
}

/// Where `after` leaves the pointer, if it does to the tape just what `before` does.
std::optional<Offset> pointerAfter(CodeRef before, CodeRef after) {
  // Only so many cells are not zero, so a scan for one that is ends.
  if (onlyMoves(after))
    return onlyMoves(before.front()->blocks[0]) && onlyMoves(before.drop_front()) ? shiftOf(after)
                                                                                  : std::nullopt;
  const auto* home = after.front()->source->as<ir::Place>();
  if (home == nullptr || after.front()->blocks[0].empty() || !onlyMoves(after.drop_front()))
    return std::nullopt;
  const CodeRef body = after.front()->blocks[0];
  const auto* go = body.back()->source->as<ir::Goto>();
  if (go == nullptr || go->place != home->name || !sameShape(before, body.drop_back()))
    return std::nullopt;
  return home->offset - go->offset + *shiftOf(after.drop_front());
}

} // namespace

bool isReturnTrip(Piece piece, const Step& back) {
  if (piece.before.empty() || !testedCell(*piece.before.front()) || !testedCell(back))
    return false;
  const Offset tested = *testedCell(*piece.before.front());
  const CodeRef trip = piece.before.front()->blocks[0];
  const CodeRef stay = piece.before.drop_front();
  const Offset stride = shiftOf(trip).value_or(0);
  if (stride == 0 || !shiftOf(stay) || back.blocks[0].size() != 1 || !onlyMoves(back.blocks[0]) ||
      shiftOf(back.blocks[0]) != -stride)
    return false;

  // Seen from where the way out ends, at which `tested` is zero.
  const Offset start = *shiftOf(stay) + *testedCell(back);
  return (start == tested - stride ||
          (start == tested && leavesNonZero(stay, tested, Fact::exactly(0)))) &&
         keepsNonZero(trip, tested, stride) && keepsNonZero(stay, tested - stride, stride) &&
         pointerAfter(piece.before, piece.after) == tested - stride - *testedCell(back);
}

} // namespace bfaot::prove
