#include "ir/walk.h"

#include "ir/substitute.h"

namespace bfaot::ir {

void forEachValueNamed(const Stmt& stmt, llvm::function_ref<void(Name)> visit) {
  if (const auto* survey = stmt.as<Survey>())
    visit(survey->name);
  else if (const auto* let = stmt.as<Let>())
    for (const Binding& binding : let->bindings)
      visit(binding.name);
}

void forEachStmt(llvm::ArrayRef<Stmt> block, llvm::function_ref<void(const Stmt&)> visit) {
  for (const Stmt& stmt : block) {
    visit(stmt);
    forEachBlock(stmt, [&](const Block& inner) { forEachStmt(inner, visit); });
  }
}

bool usesNames(llvm::ArrayRef<Stmt> code) {
  bool found = false;
  forEachStmt(code, [&](const Stmt& stmt) {
    forEachExpr(stmt, [&](const Expr& expr) { found = found || contains(expr, Op::Local); });
  });
  return found;
}

Name firstFreeName(llvm::ArrayRef<Stmt> code) {
  Name first = 0;
  const auto note = [&](Value name) {
    first = std::max<Name>(first, std::min<Value>(name + 1, UINT32_MAX));
  };
  forEachStmt(code, [&](const Stmt& stmt) {
    forEachValueNamed(stmt, note);
    forEachExpr(stmt, [&](const Expr& expr) {
      forEachNode(expr, [&](const Expr& node) {
        if (node.op() == Op::Local)
          note(node.number());
      });
    });
    if (const auto* place = stmt.as<Place>())
      note(place->name);
    else if (const auto* go = stmt.as<Goto>())
      note(go->place);
    else if (const auto* scan = stmt.as<TallyScan>())
      note(scan->from);
  });
  return first;
}

bool jumpsOut(llvm::ArrayRef<Stmt> code) {
  return std::ranges::any_of(code, [](const Stmt& stmt) {
    bool jumps = stmt.is<Jump>();
    if (stmt.is<If>() || stmt.is<Loop>())
      forEachBlock(stmt, [&](const Block& inner) { jumps = jumps || jumpsOut(inner); });
    return jumps;
  });
}

std::size_t ownWeight(const Stmt& stmt) {
  // Each of these becomes a small loop.
  constexpr std::size_t searchWeight = 4;
  if (stmt.is<Scan>())
    return searchWeight;
  // It stands for a block, and the cells in registers are stored first.
  constexpr std::size_t callWeight = 6;
  if (stmt.is<Call>())
    return callWeight;
  // A profile should show the code that the program has without one.
  if (stmt.is<Tally>())
    return 1;
  std::size_t total = stmt.is<Assign>() ? 0 : 1;
  total += stmt.is<Survey>() ? searchWeight : 0;
  forEachExpr(stmt, [&](const Expr& expr) { total += (expr.size() + 1) / 2; });
  return std::max<std::size_t>(total, 1);
}

std::size_t weight(llvm::ArrayRef<Stmt> block, std::size_t limit) {
  std::size_t total = 0;
  for (const Stmt& stmt : block) {
    total += ownWeight(stmt);
    forEachBlock(stmt, [&](const Block& inner) {
      if (total <= limit)
        total += weight(inner, limit - total);
    });
    if (total > limit)
      break;
  }
  return total;
}

void shiftOwnOffsets(Stmt& stmt, Offset distance) {
  forEachOffset(stmt, [&](Offset& offset) { offset += distance; });
  forEachExpr(stmt, [&](Expr& expr) { expr = shifted(expr, distance); });
}

} // namespace bfaot::ir
