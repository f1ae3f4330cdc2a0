#include "compiler/backend/partition.h"

#include "ir/walk.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace bfaot::backend {
namespace {

constexpr std::size_t pieceWeight = 400;
/// Rarely run code heavier than this moves out of the way of the code around it.
constexpr std::size_t rareWeightKept = 12;
/// The weight that gets full effort, by level.
constexpr std::array<std::size_t, 4> fullEffortBudget = {0, 3'000, 12'000, 120'000};
/// Units are small enough to spread over the cores, and large enough to repay their set-up.
constexpr std::size_t fullUnitWeight = 900;
constexpr std::size_t quickUnitWeight = 8'000;

} // namespace

Partition::Partition(const ir::Program& program, unsigned level, unsigned deepestNest)
    : deepestNest(deepestNest), allPieces(1) {
  const Remainder body = cutBlock(program.body, {}, pieceWeight);
  allPieces[root] = {program.body, body.weight, body.heat};
  chooseEfforts(level);
}

std::string Partition::functionName(std::size_t piece) const {
  const ir::Position start = allPieces[piece].start();
  return piece == root ? "bfaot_main"
                       : fmt::format("bfaot.part{}.L{}C{}", piece, start.line, start.column);
}

std::optional<std::size_t> Partition::calledAt(const ir::Stmt& stmt, std::size_t caller) const {
  const auto found = pieceStartingAt.find(&stmt);
  if (found == pieceStartingAt.end() || found->second == caller)
    return std::nullopt;
  return found->second;
}

Partition::Remainder Partition::cutInside(const ir::Stmt& stmt, Place place) {
  if (stmt.is<ir::Loop>() || stmt.is<ir::Scan>())
    ++place.loopDepth;
  Remainder total{ir::ownWeight(stmt), place.rare ? 0 : place.loopDepth};
  const auto* branch = stmt.as<ir::If>();
  ir::forEachBlock(stmt, [&](const ir::Block& block) {
    const bool fallback = branch != nullptr && branch->guarded && &block == &branch->otherwise;
    const Remainder inner = fallback ? cutBlock(block, {place.loopDepth, true}, rareWeightKept)
                                     : cutBlock(block, place, pieceWeight);
    total.add(inner);
  });
  total.nest += stmt.is<ir::Loop>() ? 1 : 0;
  return total;
}

/// Works from the inside out, so a loop is cut only if it is too heavy for one piece by itself.
Partition::Remainder Partition::cutBlock(llvm::ArrayRef<ir::Stmt> block, Place place,
                                         std::size_t mostKept) {
  std::vector<Piece> runs;
  Remainder total;
  for (const ir::Stmt& stmt : block) {
    const Remainder own = cutInside(stmt, place);
    total.add(own);
    if (runs.empty() || runs.back().weight + own.weight > pieceWeight) {
      runs.push_back({stmt, own.weight, own.heat});
      continue;
    }
    Piece& run = runs.back();
    run = {
        {run.statements.begin(), &stmt + 1}, run.weight + own.weight, std::max(run.heat, own.heat)};
  }
  if (total.weight <= mostKept && total.nest < deepestNest)
    return total;

  for (const Piece& run : runs) {
    pieceStartingAt[&run.statements.front()] = allPieces.size();
    allPieces.push_back(run);
  }
  return {runs.size(), place.rare ? 0 : place.loopDepth};
}

void Partition::chooseEfforts(unsigned level) {
  std::vector<std::size_t> hottestFirst(allPieces.size());
  std::iota(hottestFirst.begin(), hottestFirst.end(), 0);
  std::ranges::sort(hottestFirst, std::greater{},
                    [&](std::size_t index) { return std::pair(allPieces[index].heat, ~index); });

  std::size_t budget = fullEffortBudget.at(level);
  for (const std::size_t index : hottestFirst) {
    Piece& piece = allPieces[index];
    // A program of one piece is cheap to compile well, and its listings read better for it.
    const bool worthIt = level > 0 && (piece.heat > 0 || allPieces.size() == 1);
    if (!worthIt || piece.weight > budget)
      continue;
    piece.effort = Effort::Full;
    budget -= piece.weight;
  }
}

std::vector<Unit> Partition::units() const {
  std::vector<Unit> result;
  for (const Effort effort : {Effort::Full, Effort::Quick}) {
    const std::size_t limit = effort == Effort::Full ? fullUnitWeight : quickUnitWeight;
    std::size_t filled = limit;
    for (std::size_t index = 0; index < allPieces.size(); ++index) {
      if (allPieces[index].effort != effort)
        continue;
      if (filled >= limit) {
        result.push_back({{}, effort});
        filled = 0;
      }
      result.back().pieces.push_back(index);
      filled += allPieces[index].weight;
    }
  }
  return result;
}

} // namespace bfaot::backend
