#include "compiler/prove/footprint.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

constexpr std::size_t largestCode = 2000;

void add(std::vector<Lane>& lanes, llvm::ArrayRef<Lane> more, Lane pointer) {
  for (const Lane lane : more)
    if (!llvm::is_contained(lanes, lane + pointer))
      lanes.push_back(lane + pointer);
}

bool extend(Footprint& all, CodeRef code, std::map<Name, Lane> places) {
  for (const Step* step : code) {
    if (step->kind == Kind::While) {
      const std::optional<Footprint> trip = footprintOfTrip(*step);
      if (!trip)
        return false;
      all.shift = all.shift + trip->shift.repeated();
      add(all.used, trip->used, all.shift);
      add(all.stored, trip->stored, all.shift);
      continue;
    }
    for (const Offset offset : cellsUsedBy(*step))
      add(all.used, Lane(offset), all.shift);
    if (step->kind == Kind::Assign || step->kind == Kind::Read) {
      for (const Offset offset : step->cells)
        add(all.stored, Lane(offset), all.shift);
    } else if (step->kind == Kind::Move) {
      all.shift = all.shift + step->details.front();
    } else if (step->kind == Kind::Pin) {
      places[step->details.front()] = all.shift + step->cells.front();
    } else if (step->kind == Kind::Goto && places.contains(step->details.front())) {
      all.shift = places.at(step->details.front()) - step->cells.front();
    } else if (step->kind == Kind::If) {
      Lane other = all.shift;
      const bool isKnown = extend(all, step->blocks[0], places);
      std::swap(all.shift, other);
      if (!isKnown || !extend(all, step->blocks[1], places))
        return false;
      all.shift = all.shift.with(other);
    } else if (step->kind >= Kind::Jump &&
               !(step->isExpandable() && extend(all, step->expansion, places))) {
      return false;
    }
  }
  return true;
}

} // namespace

std::optional<Footprint> footprintOf(CodeRef code) {
  Footprint all;
  return sizeOf(code) <= largestCode && extend(all, code, {}) ? std::optional(all) : std::nullopt;
}

std::optional<Footprint> footprintOfTrip(const Step& loop) {
  std::optional<Footprint> trip = footprintOf(loop.blocks[0]);
  for (const Offset offset : trip ? cellsUsedBy(loop) : std::vector<Offset>())
    add(trip->used, Lane(offset), 0);
  return trip;
}

std::vector<Offset> cellsUsedBy(const Step& step) {
  std::vector<Offset> offsets = step.kind <= Kind::Read ? step.cells : std::vector<Offset>();
  for (const Atom* atom : atomsOf(step.values))
    if (atom->hasPosition())
      offsets.push_back(atom->index);
  return offsets;
}

} // namespace bfaot::prove
