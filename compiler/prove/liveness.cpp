#include "compiler/prove/liveness.h"

#include "compiler/prove/footprint.h"
#include "runtime/bfaot_runtime.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

constexpr std::size_t mostSteps = 100'000;

/// Of several paths, the one that is last here counts.
enum class Fate : std::uint8_t { Overwritten, Unread, MayBeRead };

/// A cell that is unread comes with its offset after the code.
std::pair<Fate, Offset> fateOf(Offset cell, CodeRef code, std::size_t& steps) {
  const auto isCell = [&](const Atom& atom) {
    return atom.symbol == Symbol::Cell && atom.index == cell;
  };
  const auto fateIn = [&](CodeRef block) { return fateOf(cell, block, steps).first; };
  for (const Step* step : code) {
    Fate fate = Fate::Unread;
    if (++steps > mostSteps || mentions(step->values, isCell) ||
        (step->kind == Kind::Report &&
         (step->as<ir::Dump>() == nullptr || std::abs(cell - step->cells[0]) <= BFAOT_DUMP_RADIUS)))
      fate = Fate::MayBeRead;
    else if (step->kind <= Kind::Read && llvm::is_contained(step->cells, cell))
      fate = Fate::Overwritten;
    else if (step->kind == Kind::If)
      fate = std::max(fateIn(step->blocks[0]), fateIn(step->blocks[1]));
    else if (step->kind == Kind::While)
      fate = std::max(fateIn(step->blocks[0]), Fate::Unread);
    else if (step->isExpandable())
      fate = fateIn(step->expansion);

    if (fate == Fate::Overwritten)
      return {fate, cell};
    if (fate == Fate::Unread && step->shift) {
      cell -= *step->shift;
      continue;
    }
    // Code that moves an unknown distance may still keep to other lanes, and come back.
    const std::optional<Footprint> footprint = footprintOf(step);
    if (!footprint || !footprint->shift.isSingle() ||
        llvm::any_of(footprint->used, [&](Lane lane) { return lane.mayMeet(cell); }))
      return {Fate::MayBeRead, cell};
    cell -= footprint->shift.low;
  }
  return {Fate::Unread, cell};
}

} // namespace

bool isDead(Offset offset, Point point) {
  for (std::size_t steps = 0;;) {
    const auto [fate, later] = fateOf(offset, point.rest, steps);
    if (fate != Fate::Unread || point.outer == nullptr)
      return fate == Fate::Overwritten || (fate == Fate::Unread && !point.inRoutine);
    const Kind owner = point.owner().kind;
    if (owner == Kind::Dispatch || owner == Kind::Repeat)
      return false;
    offset = later;
    point = point.outer->after(owner == Kind::While ? 0 : 1);
  }
}

} // namespace bfaot::prove
