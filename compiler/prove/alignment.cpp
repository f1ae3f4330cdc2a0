#include "compiler/prove/alignment.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::prove {
namespace {

/// Moves other than scans borrow their spans, and steps that share one were made together.
bool mayStartPiece(CodeRef code, std::size_t index) {
  return index > 0 && (code[index]->isScan() || !code[index]->onlyMoves()) &&
         code[index - 1]->span().first < code[index]->span().first;
}

/// Where the source of its output ends.
ir::Position reach(CodeRef code) {
  ir::Position end;
  for (const Step* step : code)
    if (step->kind == Kind::Write)
      end = std::max(end, step->span().last);
  return end;
}

/// Cuts both blocks where a step of each starts at the same place in the source.
std::vector<Piece> cutAtCommonStarts(CodeRef before, CodeRef after) {
  std::set<std::pair<ir::Position, std::size_t>> startsAfter;
  for (std::size_t j = 0; j < after.size(); ++j)
    if (mayStartPiece(after, j))
      startsAfter.emplace(after[j]->span().first, j);

  std::vector<Piece> pieces;
  for (std::size_t i = 0, j = 0; i < before.size() || j < after.size();) {
    std::size_t endBefore = before.size();
    std::size_t endAfter = after.size();
    for (std::size_t cut = i + 1; cut < before.size() && cut + j < endBefore + endAfter; ++cut) {
      const ir::Position start = before[cut]->span().first;
      const auto match = startsAfter.upper_bound({start, j});
      if (mayStartPiece(before, cut) && match != startsAfter.end() && match->first == start &&
          cut + match->second < endBefore + endAfter) {
        endBefore = cut;
        endAfter = match->second;
      }
    }
    pieces.push_back({before.slice(i, endBefore - i), after.slice(j, endAfter - j)});
    i = endBefore;
    j = endAfter;
  }
  return pieces;
}

/// Output that takes in later output comes before steps that it has passed.
void joinOvertaken(std::vector<Piece>& pieces) {
  std::vector<Piece> joined;
  ir::Position reachBefore;
  ir::Position reachAfter;
  for (const Piece& piece : pieces) {
    const bool overtaken = reachBefore < reachAfter && !piece.before.empty() &&
                           piece.before.front()->span().first <= reachAfter &&
                           piece.before.front()->isSimple();
    if (overtaken) {
      joined.back() = {{joined.back().before.begin(), piece.before.end()},
                       {joined.back().after.begin(), piece.after.end()}};
    } else {
      joined.push_back(piece);
      reachBefore = reachAfter = {};
    }
    reachBefore = std::max(reachBefore, reach(piece.before));
    reachAfter = std::max(reachAfter, reach(piece.after));
  }
  pieces = std::move(joined);
}

bool isUnchanged(const Step* before, const Step* after) {
  return before->shape == after->shape && before->span() == after->span();
}

std::size_t simpleSteps(CodeRef code) {
  return code.take_while(std::mem_fn(&Step::isSimple)).size();
}

/// Takes equal steps and pairs off the front of a piece, and equal steps off its back.
void split(Piece piece, std::vector<Piece>& pieces) {
  auto& [before, after] = piece;
  const auto take = [&](std::size_t fromBefore, std::size_t fromAfter) {
    if (fromBefore + fromAfter > 0)
      pieces.push_back({piece.before.take_front(fromBefore), piece.after.take_front(fromAfter)});
    piece = {piece.before.drop_front(fromBefore), piece.after.drop_front(fromAfter)};
  };
  while (!before.empty() && !after.empty()) {
    if (isUnchanged(before.front(), after.front())) {
      take(1, 1);
      continue;
    }
    // A new place, or a `goto` to one, belongs with the moves around it.
    const CodeRef oldMoves = before.take_while(std::mem_fn(&Step::onlyMoves));
    const CodeRef moves = after.take_while(std::mem_fn(&Step::onlyMoves));
    const auto isNew = [&](const Step* step) {
      return step->kind == Kind::Pin || (step->kind == Kind::Goto && !oldMoves.empty());
    };
    if (llvm::any_of(moves, isNew) && before.front()->kind != Kind::Goto) {
      take(oldMoves.size(), moves.size());
      continue;
    }
    const std::size_t i = simpleSteps(before);
    const std::size_t j = simpleSteps(after);
    // Code that is put around a step, with its span, belongs with it.
    if (!Piece{before.drop_front(i).take_front(), after.drop_front(j).take_front()}.isPair() ||
        (j > 0 && after[j - 1]->kind != Kind::Move && after[j - 1]->span() == after[j]->span() &&
         (i == 0 || before[i - 1]->span() != before[i]->span())))
      break;
    take(i, j);
    take(1, 1);
  }
  std::size_t equal = 0;
  while (equal < std::min(before.size(), after.size()) &&
         isUnchanged(before.rbegin()[equal], after.rbegin()[equal]))
    ++equal;
  take(before.size() - equal, after.size() - equal);
  while (!before.empty())
    take(1, 1);
}

} // namespace

bool Piece::isPair() const {
  if (before.size() != 1 || after.size() != 1 || before.front()->isSimple())
    return false;
  const Step& a = *before.front();
  const Step& b = *after.front();
  if (a.shape == b.shape)
    return true;
  const bool runsOnce = a.kind == Kind::While && b.kind == Kind::If && b.blocks[1].empty();
  return a.span() == b.span() &&
         (runsOnce || (a.kind == b.kind && a.blocks.size() == b.blocks.size()));
}

std::vector<Piece> align(CodeRef before, CodeRef after) {
  std::vector<Piece> coarse = cutAtCommonStarts(before, after);
  joinOvertaken(coarse);
  std::vector<Piece> pieces;
  for (const Piece& piece : coarse)
    split(piece, pieces);
  return pieces;
}

} // namespace bfaot::prove
