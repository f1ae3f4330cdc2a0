#include "compiler/prove/liveness.h"

#include "runtime/bfaot_runtime.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::prove {
namespace {

constexpr std::size_t mostLanes = 32;
constexpr int mostRounds = 16;
constexpr std::size_t mostSteps = 100'000;

/// Where the cell may be, seen from the pointer, on the paths that have not yet overwritten it.
using Whereabouts = std::vector<Lane>;

/// Returns whether that is anywhere new.
bool add(Whereabouts& cell, const Whereabouts& more, Lane distance = 0) {
  const std::size_t known = cell.size();
  for (const Lane lane : more)
    if (llvm::none_of(cell, [&](Lane mine) { return mine.contains(lane + distance); }))
      cell.push_back(lane + distance);
  return cell.size() > known;
}

bool mayBeIn(const Whereabouts& cell, Lane offsets) {
  return llvm::any_of(cell, [&](Lane lane) { return lane.mayMeet(offsets); });
}

/// Its functions return false if the cell may be read.
class Search {
public:
  bool survives(CodeRef code, Whereabouts& cell) {
    return llvm::all_of(code,
                        [&](const Step* step) { return cell.empty() || survives(*step, cell); });
  }

private:
  bool survives(const Step& step, Whereabouts& cell) {
    if (++steps > mostSteps || cell.size() > mostLanes || reads(step, cell))
      return false;
    switch (step.kind) {
    case Kind::Assign:
    case Kind::Read:
      for (const Offset offset : step.cells)
        std::erase(cell, Lane(offset));
      return true;
    case Kind::Move:
      add(cell, std::exchange(cell, {}), -step.details.front());
      return true;
    case Kind::Pin:
      add(places[step.details.front()] = {}, cell, -step.cells.front());
      return true;
    case Kind::Unbind:
      places.erase(step.details.front());
      return true;
    case Kind::Goto:
      cell.clear();
      add(cell, places.try_emplace(step.details.front(), 1, Lane::all()).first->second,
          step.cells.front());
      return true;
    case Kind::If: {
      Whereabouts taken = cell;
      const bool both = survives(step.blocks[0], taken) && survives(step.blocks[1], cell);
      add(cell, taken);
      return both;
    }
    case Kind::While:
      for (int round = 0; round < mostRounds && !reads(step, cell); ++round) {
        Whereabouts afterTrip = cell;
        if (!survives(step.blocks[0], afterTrip))
          return false;
        if (!add(cell, afterTrip))
          return true;
        if (round > 0)
          add(cell, afterTrip, -Lane(shiftOf(step.blocks[0]).value_or(0)).repeated());
      }
      return false;
    case Kind::Report:
      return step.as<ir::Dump>() != nullptr &&
             !mayBeIn(cell, Lane(-BFAOT_DUMP_RADIUS, BFAOT_DUMP_RADIUS, 1, 0) + step.cells.front());
    default: {
      const llvm::SaveAndRestore outerPlaces(places);
      return step.isExpandable() ? survives(step.expansion, cell) : step.kind < Kind::Jump;
    }
    }
  }

  static bool reads(const Step& step, const Whereabouts& cell) {
    return llvm::any_of(atomsOf(step.values), [&](const Atom* atom) {
      return atom->symbol == Symbol::Cell && mayBeIn(cell, atom->index);
    });
  }

  std::size_t steps = 0;
  /// The cell as it is seen from each.
  std::map<Name, Whereabouts> places;
};

} // namespace

bool isDead(Offset offset, Point point) {
  Search search;
  Whereabouts cell = {offset};
  while (search.survives(point.rest, cell)) {
    if (cell.empty() || point.outer == nullptr)
      return cell.empty() || !point.inRoutine;
    const Kind owner = point.owner().kind;
    if (owner == Kind::Dispatch || owner == Kind::Repeat)
      return false;
    point = point.outer->after(owner == Kind::While ? 0 : 1);
  }
  return false;
}

} // namespace bfaot::prove
