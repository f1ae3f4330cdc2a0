#include "passes/rewriting.h"

#include "ir/text/printer.h"

#include <fmt/format.h>

#include <iterator>

namespace bfaot::passes {

using namespace ir;

void forEachBlockInsideOut(Block& block, llvm::function_ref<void(Block&)> visit) {
  for (Stmt& stmt : block)
    forEachBlock(stmt, [&](Block& inner) { forEachBlockInsideOut(inner, visit); });
  visit(block);
}

void replaceStatements(Block& block, llvm::function_ref<std::optional<Block>(Stmt&)> replacement) {
  // Most blocks stay as they are, so the new one is begun at the first replacement.
  std::optional<Block> result;
  for (auto stmt = block.begin(); stmt != block.end(); ++stmt) {
    forEachBlock(*stmt, [&](Block& inner) { replaceStatements(inner, replacement); });
    std::optional<Block> replaced = replacement(*stmt);
    if (replaced && !result)
      result.emplace(std::make_move_iterator(block.begin()), std::make_move_iterator(stmt));
    if (replaced)
      append(*result, std::move(*replaced));
    else if (result)
      result->push_back(std::move(*stmt));
  }
  if (result)
    block = std::move(*result);
}

void replaceLoops(Block& block, llvm::function_ref<std::optional<Block>(Loop&, Span)> replacement) {
  replaceStatements(block, [&](Stmt& stmt) {
    return stmt.is<Loop>() ? replacement(*stmt.as<Loop>(), stmt.span) : std::nullopt;
  });
}

void append(Block& block, Block more) {
  std::ranges::move(more, std::back_inserter(block));
}

Loop asLoop(const Scan& scan, Width width) {
  Loop loop{scan.offset, {}};
  if (scan.mark != 0)
    loop.body.push_back(storeStmt(scan.offset, cell(width, scan.offset) + scan.mark, {}));
  loop.body.push_back({Move{scan.stride}});
  return loop;
}

std::optional<Value> addedConstant(const Store& store) {
  const Expr& value = store.value;
  if (value.op() == Op::Sum && value.operands().size() == 1 && value.numbers().front() == 1 &&
      value.operand(0).isCell(store.offset))
    return value.number();
  return std::nullopt;
}

std::string describe(const Block& code, Offset origin) {
  std::vector<std::string> parts;
  for (Stmt stmt : code) {
    shiftOwnOffsets(stmt, -origin);
    if (const auto* assign = stmt.as<Assign>()) {
      std::vector<std::string> stores;
      stores.reserve(assign->stores.size());
      for (const Store& store : assign->stores)
        stores.push_back(toString(store));
      parts.push_back(fmt::format("{}", fmt::join(stores, ", ")));
    } else if (const auto* branch = stmt.as<If>()) {
      parts.push_back(fmt::format("if {} {{ {} }}", toString(branch->condition),
                                  describe(branch->then, origin)));
    }
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

} // namespace bfaot::passes
