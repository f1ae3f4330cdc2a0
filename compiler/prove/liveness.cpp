#include "compiler/prove/liveness.h"

#include "runtime/bfaot_runtime.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::prove {
namespace {

constexpr std::size_t mostOffsets = 16;
constexpr std::size_t mostSteps = 100'000;

/// Where the cell may be, seen from the pointer, on the ways that have not yet overwritten it.
using Whereabouts = std::set<Offset>;

/// Its functions return false if the cell may be read.
class Search {
public:
  bool survives(CodeRef code, Whereabouts& cell) {
    return llvm::all_of(code,
                        [&](const Step* step) { return cell.empty() || survives(*step, cell); });
  }

private:
  bool survives(const Step& step, Whereabouts& cell) {
    if (++steps > mostSteps || cell.size() > mostOffsets || reads(step, cell))
      return false;
    switch (step.kind) {
    case Kind::Assign:
    case Kind::Read:
      for (const Offset offset : step.cells)
        cell.erase(offset);
      return true;
    case Kind::Move:
      for (const Offset offset : std::exchange(cell, {}))
        cell.insert(offset - step.details.front());
      return true;
    case Kind::Write:
    case Kind::Check:
      return true;
    case Kind::If: {
      Whereabouts taken = cell;
      const bool both = survives(step.blocks[0], taken) && survives(step.blocks[1], cell);
      cell.merge(taken);
      return both;
    }
    case Kind::Repeat:
    case Kind::While: {
      Whereabouts afterTrip = cell;
      if (!survives(step.blocks[0], afterTrip))
        return false;
      const std::size_t known = cell.size();
      cell.merge(afterTrip);
      return cell.size() == known || survives(step, cell);
    }
    case Kind::Report:
      return step.source->is<ir::Dump>() && llvm::all_of(cell, [&](Offset offset) {
               return std::abs(offset - step.cells.front()) > BFAOT_DUMP_RADIUS;
             });
    default:
      return false;
    }
  }

  static bool reads(const Step& step, const Whereabouts& cell) {
    return llvm::any_of(atomsOf(step.values), [&](const Atom* atom) {
      return atom->symbol == Symbol::Cell && cell.contains(atom->index);
    });
  }

  std::size_t steps = 0;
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
