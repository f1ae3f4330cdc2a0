#include "compiler/backend/partition.h"

#include "compiler/backend/twins.h"
#include "ir/substitute.h"
#include "ir/walk.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace bfaot::backend {
namespace {

constexpr std::size_t pieceWeight = 400;
/// Rarely run code heavier than this moves out of the way of the code around it.
constexpr std::size_t rareWeightKept = 12;
/// An arm of a dispatch that is lighter than this takes less time than a call.
constexpr std::size_t armWeightKept = 16;
/// Up to this weight, the arms of a dispatch stay in one function.
constexpr std::size_t heaviestWholeDispatch = 3'000;
/// Code that a trial run found hot ranks above any that is only nested deep.
constexpr int hottestGuess = 1000;
constexpr int usualGuess = 100;
/// A loop is guessed to make 2^3 trips, and the arms of a dispatch to run equally often.
constexpr int tripsGuessed = 3;
/// The weight that gets full effort, by level.
constexpr std::array<std::size_t, 4> fullEffortBudget = {0, 3'000, 12'000, 120'000};
/// At -O2 it doubles if it would leave out this much of what a trial run did.
constexpr double shareWorthMore = 0.1;
/// Beside quick code. For a single run, full effort may only double the time of generating code.
constexpr std::size_t costOfFullEffort = 10;
/// Checks and tallies make the same code about this many times as heavy.
constexpr std::size_t instrumentedGrowth = 2;
/// A guess that ranks more than this many times the rest of that budget alike is no guide.
constexpr std::size_t longestOdds = 3;
/// Units are small enough to spread over the cores, and large enough to repay their set-up.
constexpr std::size_t fullUnitWeight = 200;
constexpr std::size_t quickUnitWeight = 3'000;
/// A statement that quick code has this often compiles sooner once, with full effort.
constexpr std::size_t fewestUsesOfIdiom = 16;
constexpr std::size_t heaviestIdiom = 100;

unsigned measuredHeat(const ir::Block& block) {
  return !block.empty() && block.front().is<ir::Heat>() ? block.front().as<ir::Heat>()->level : 0;
}

} // namespace

Partition::Partition(const ir::Program& program, unsigned level, unsigned deepestNest,
                     bool joinsTwins, bool namesFaults, bool runsOnce)
    : deepestNest(deepestNest), namesFaults(namesFaults), allPieces(1) {
  const Remainder body = cutBlock(program.body, {}, pieceWeight);
  allPieces[root] = {program.body, body.weight, body.heat};
  if (joinsTwins)
    joinTwins(program.machine.width);
  chooseEfforts(level, program.machine.cellCount() || program.profiledLoops, runsOnce);
  if (joinsTwins)
    outlineIdioms(program.machine.width);
}

std::string Partition::functionName(std::size_t piece) const {
  piece = allPieces[piece].twinOf.value_or(piece);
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

void Partition::Remainder::add(const Remainder& more) {
  *this = {weight + more.weight, std::max(heat, more.heat), std::min(needs, more.needs),
           std::max(nest, more.nest)};
}

unsigned Partition::Site::heat() const {
  if (measuredHeat > 0)
    return hottestGuess + measuredHeat;
  // A guard may be a wrong guess, so a loop behind one gets the effort that is left over.
  if (rare)
    return loopDepth > rareFrom ? 1 : 0;
  return loopDepth == 0 ? 0 : std::clamp(frequency + usualGuess, 2, hottestGuess);
}

unsigned Partition::needsOf(const ir::Stmt& stmt, Site site) const {
  unsigned needs = stmt.is<ir::Jump>() ? site.dispatchDepth : UINT_MAX;
  if (const auto* go = stmt.as<ir::Goto>())
    needs = *places.find(go->place);
  else if (const auto* scan = stmt.as<ir::TallyScan>())
    needs = *places.find(scan->from);
  if (!locals.empty())
    ir::forEachExpr(stmt, [&](const ir::Expr& expr) {
      ir::forEachNode(expr, [&](const ir::Expr& node) {
        if (node.op() == ir::Op::Local)
          needs = std::min(needs, *locals.find(node.number()));
      });
    });
  return needs;
}

void Partition::cutRoutines(const ir::Routines& routines) {
  for (const ir::Block& body : routines.bodies) {
    const Remainder rest = cutBlock(body, {.measuredHeat = measuredHeat(body)}, pieceWeight);
    routinePieces.push_back(allPieces.size());
    allPieces.push_back({body, rest.weight, rest.heat});
  }
}

Partition::Remainder Partition::cutInside(const ir::Stmt& stmt, Site site) {
  if (const auto* routines = stmt.as<ir::Routines>()) {
    cutRoutines(*routines);
    return {};
  }
  if (stmt.is<ir::Loop>() || stmt.is<ir::Scan>() || stmt.is<ir::Repeat>()) {
    ++site.loopDepth;
    // At the top of an arm, a loop is a test or the block behind it, and runs once.
    site.frequency += site.isArm ? 0 : tripsGuessed;
  }
  Remainder total{ir::ownWeight(stmt), site.heat(), needsOf(stmt, site)};

  std::size_t named = 0;
  ir::forEachValueNamed(stmt, [&](ir::Name name) {
    locals.give(name, site.depth);
    ++named;
  });
  if (const auto* place = stmt.as<ir::Place>())
    places.give(place->name, site.depth);
  std::size_t mostKept = pieceWeight;
  if (const auto* dispatch = stmt.as<ir::Dispatch>()) {
    site.dispatchDepth = site.depth;
    // It may be a main loop whose blocks jump to one another.
    site.loopDepth = std::max(site.loopDepth, 1U);
    site.frequency -= static_cast<int>(llvm::Log2_64(dispatch->arms.size()));
    if (ir::weight(stmt, heaviestWholeDispatch) > heaviestWholeDispatch)
      mostKept = std::max(pieceWeight / dispatch->arms.size(), armWeightKept);
  }
  ir::forEachBlock(stmt, [&](const ir::Block& block) {
    const bool fallback =
        ir::isFallback(stmt, block) ||
        (!block.empty() && block.front().is<ir::Heat>() && measuredHeat(block) == 0);
    Site inner = site;
    ++inner.depth;
    inner.isArm = stmt.is<ir::Dispatch>();
    if (fallback && !site.rare)
      inner.rareFrom = site.loopDepth;
    inner.rare = site.rare || fallback;
    inner.measuredHeat = measuredHeat(block);
    total.add(cutBlock(block, inner, fallback ? rareWeightKept : mostKept));
  });
  total.nest += stmt.is<ir::Loop>() ? 1 : 0;
  locals.takeBack(named);
  places.takeBack(stmt.is<ir::Place>() ? 1 : 0);
  return total;
}

/// Works from the inside out, so a loop is cut only if it is too heavy for one piece by itself. A
/// statement that needs a name or an arm from outside the block stays in the caller.
Partition::Remainder Partition::cutBlock(llvm::ArrayRef<ir::Stmt> block, Site site,
                                         std::size_t mostKept) {
  std::vector<Piece> runs;
  Remainder total;
  Remainder staying{0, site.heat()};
  for (const ir::Stmt& stmt : block) {
    const Remainder own = cutInside(stmt, site);
    total.add(own);
    if (own.needs >= site.depth && own.weight <= heaviestIdiom &&
        (stmt.is<ir::If>() || stmt.is<ir::Loop>() || stmt.is<ir::Scan>()))
      possibleIdioms.insert(&stmt);
    if (own.needs < site.depth) {
      staying.add(own);
    } else if (runs.empty() || runs.back().statements.end() != &stmt ||
               runs.back().weight + own.weight > pieceWeight) {
      runs.push_back({stmt, own.weight, own.heat});
    } else {
      Piece& run = runs.back();
      run = {{run.statements.begin(), &stmt + 1},
             run.weight + own.weight,
             std::max(run.heat, own.heat)};
    }
  }
  if (total.weight - staying.weight <= mostKept && total.nest < deepestNest)
    return total;

  for (const Piece& run : runs) {
    pieceStartingAt[&run.statements.front()] = allPieces.size();
    allPieces.push_back(run);
  }
  staying.weight += runs.size();
  return staying;
}

void Partition::joinTwins(ir::Width width) {
  TwinFinder finder(width, namesFaults);
  for (std::size_t index = root + 1; index < allPieces.size(); ++index) {
    Piece& piece = allPieces[index];
    if (const std::size_t original = finder.originalOf(piece.statements, index);
        original != index) {
      piece.twinOf = original;
      allPieces[original].heat = std::max(allPieces[original].heat, piece.heat);
    }
  }
}

void Partition::chooseEfforts(unsigned level, bool isInstrumented, bool runsOnce) {
  std::vector<std::size_t> hottestFirst(allPieces.size());
  std::iota(hottestFirst.begin(), hottestFirst.end(), 0);
  std::ranges::sort(hottestFirst, std::greater{},
                    [&](std::size_t index) { return std::pair(allPieces[index].heat, ~index); });

  llvm::DenseMap<unsigned, std::size_t> weightByHeat;
  std::size_t allWeight = 0;
  for (const Piece& piece : allPieces) {
    weightByHeat[piece.heat] += piece.twinOf ? 0 : piece.weight;
    allWeight += piece.twinOf ? 0 : piece.weight;
  }

  std::size_t budget = fullEffortBudget.at(level);
  if (runsOnce && level == 2)
    budget = std::clamp(allWeight / costOfFullEffort, fullEffortBudget[1], budget);
  budget *= isInstrumented ? instrumentedGrowth : 1;
  const auto measuredWork = [](const Piece& piece) -> double {
    return piece.heat > hottestGuess && !piece.twinOf
               ? std::ldexp(piece.weight, static_cast<int>(piece.heat) - hottestGuess)
               : 0;
  };
  double allWork = 0;
  for (const Piece& piece : allPieces)
    allWork += measuredWork(piece);
  double workLeft = allWork;
  std::size_t extra = level == 2 ? budget : 0;
  for (const std::size_t index : hottestFirst) {
    Piece& piece = allPieces[index];
    if (piece.weight > budget && workLeft > allWork * shareWorthMore)
      budget += std::exchange(extra, 0);
    workLeft -= measuredWork(piece);
    const std::size_t equallyHot = std::exchange(weightByHeat[piece.heat], 0);
    // Past the hottest guess, the deepest loops can no longer be told from the rest.
    if (piece.heat <= hottestGuess &&
        equallyHot > (piece.heat == hottestGuess ? budget / longestOdds : longestOdds * budget))
      break;
    // A program of one piece is cheap to compile well, and its listings read better for it. One
    // that only prints has nothing to gain.
    const bool worthIt =
        level > 0 && (piece.heat > 0 || (allPieces.size() == 1 && piece.weight > 1));
    if (!worthIt || piece.twinOf || piece.weight > budget)
      continue;
    piece.effort = Effort::Full;
    budget -= piece.weight;
  }
}

void Partition::forEachOwnStmt(std::size_t piece, llvm::ArrayRef<ir::Stmt> block,
                               llvm::function_ref<bool(const ir::Stmt&)> visit) const {
  for (std::size_t index = 0; index < block.size(); ++index) {
    const ir::Stmt& stmt = block[index];
    if (const auto callee = calledAt(stmt, piece))
      index += allPieces[*callee].statements.size() - 1;
    else if (!stmt.is<ir::Routines>() && visit(stmt))
      ir::forEachBlock(stmt, [&](const ir::Block& inner) { forEachOwnStmt(piece, inner, visit); });
  }
}

/// Quick code saves the pointer on the stack around every branch, so a call is much shorter.
void Partition::outlineIdioms(ir::Width width) {
  const auto forEachCandidate = [&, end = allPieces.size()](auto goesInside) {
    for (std::size_t piece = 0; piece < end; ++piece)
      if (allPieces[piece].effort == Effort::Quick && !allPieces[piece].twinOf)
        forEachOwnStmt(piece, allPieces[piece].statements, [&](const ir::Stmt& stmt) {
          return !possibleIdioms.contains(&stmt) || pieceStartingAt.contains(&stmt) ||
                 goesInside(stmt);
        });
  };
  struct Idiom {
    std::size_t uses = 0;
    std::optional<std::size_t> piece;
  };
  std::vector<Idiom> idioms;
  llvm::DenseMap<const ir::Stmt*, std::size_t> idiomOf;
  TwinFinder finder(width, namesFaults);
  forEachCandidate([&](const ir::Stmt& stmt) {
    const std::size_t number = idiomOf[&stmt] = finder.originalOf(stmt, idioms.size());
    idioms.resize(std::max(idioms.size(), number + 1));
    ++idioms[number].uses;
    return true;
  });
  forEachCandidate([&](const ir::Stmt& stmt) {
    Idiom& idiom = idioms[idiomOf.lookup(&stmt)];
    if (idiom.uses < fewestUsesOfIdiom)
      return true;
    if (!idiom.piece) {
      idiom.piece = allPieces.size();
      allPieces.push_back({.statements = stmt, .weight = ir::weight(stmt), .effort = Effort::Full});
    }
    pieceStartingAt[&stmt] = *idiom.piece;
    return false;
  });
}

std::vector<Unit> Partition::units() const {
  std::vector<Unit> result;
  for (const Effort effort : {Effort::Full, Effort::Quick}) {
    const std::size_t limit = effort == Effort::Full ? fullUnitWeight : quickUnitWeight;
    for (const auto& [index, piece] : llvm::enumerate(allPieces)) {
      if (piece.effort != effort || piece.twinOf)
        continue;
      if (result.empty() || result.back().effort != effort ||
          result.back().weight + piece.weight > limit)
        result.push_back({.effort = effort});
      result.back().pieces.push_back(index);
      result.back().weight += piece.weight;
    }
  }
  std::ranges::sort(result, std::greater{}, [](const Unit& unit) {
    return std::tuple(unit.effort, unit.weight, ~unit.pieces.front());
  });
  return result;
}

} // namespace bfaot::backend
