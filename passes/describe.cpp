#include "passes/describe.h"

#include "ir/substitute.h"
#include "ir/terms.h"
#include "ir/text/printer.h"
#include "ir/walk.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::size_t longestFormula = 64;
constexpr std::size_t mostCellsListed = 6;

/// From the plainest on. A loop is named after the last that any of its cells needs.
enum class Kind : std::uint8_t { Clear, Store, Move, Scaling, Other, Product, Doubling, Series };

std::vector<Store> storesOf(const Block& code, Offset origin) {
  std::vector<Store> stores;
  forEachStmt(code, [&](const Stmt& stmt) {
    if (const auto* assign = stmt.as<Assign>())
      for (const Store& store : assign->stores)
        stores.push_back({store.offset - origin, shifted(store.value, -origin)});
  });
  return stores;
}

Kind kindOf(const Store& store) {
  const Width width = store.value.width();
  if (store.value.isConstant())
    return store.offset == 0 ? Kind::Clear : Kind::Store;
  if (contains(store.value, Op::Remainder))
    return Kind::Series;
  if (contains(store.value, Op::Lookup))
    return Kind::Doubling;
  if (contains(store.value, Op::Product))
    return Kind::Product;
  const Terms gain(store.value - cell(width, store.offset));
  if (gain.terms.size() != 1 || !gain.terms.front().atom.isCell(0))
    return Kind::Other;
  const Value factor = gain.terms.front().factor;
  return factor == 1 || factor == width.max() ? Kind::Move : Kind::Scaling;
}

const char* nameOf(Kind kind, llvm::ArrayRef<Store> stores) {
  switch (kind) {
  case Kind::Clear:
    return "clear";
  case Kind::Store:
    return "conditional store";
  case Kind::Move:
    if (llvm::count_if(stores, [](const Store& each) { return kindOf(each) == Kind::Move; }) > 1)
      return "copy";
    return "move";
  case Kind::Scaling:
    return "multiplication by a constant";
  case Kind::Other:
    return "arithmetic";
  case Kind::Product:
    return "multiplication";
  case Kind::Doubling:
    return "repeated doubling";
  case Kind::Series:
    return "sum of a series";
  }
  llvm_unreachable("unknown kind");
}

/// A cell is stored after every value that reads it.
std::string inReadingOrder(std::vector<Store> stores) {
  std::vector<std::string> steps;
  while (!stores.empty()) {
    std::vector<std::string> ready;
    std::vector<Store> waiting;
    for (const Store& store : stores) {
      const auto reads = [&](const Store& other) {
        return &other != &store && mentions(other.value, store.offset);
      };
      if (llvm::any_of(stores, reads))
        waiting.push_back(store);
      else
        ready.push_back(toString(store));
    }
    const bool isCircular = ready.empty();
    if (isCircular)
      for (const Store& store : std::exchange(waiting, {}))
        ready.push_back(toString(store));
    steps.push_back(fmt::format("{}{}", isCircular ? "at once " : "", fmt::join(ready, ", ")));
    stores = std::move(waiting);
  }
  return fmt::format("{}", fmt::join(steps, ", then "));
}

std::string formula(const Block& code, Offset origin) {
  std::vector<std::string> steps;
  for (Stmt stmt : code) {
    shiftOwnOffsets(stmt, -origin);
    if (const auto* assign = stmt.as<Assign>())
      steps.push_back(inReadingOrder(assign->stores));
    else if (const auto* branch = stmt.as<If>())
      steps.push_back(fmt::format("if {} is not zero, {}", toString(branch->condition),
                                  formula(branch->then, origin)));
  }
  return fmt::format("{}", fmt::join(steps, ", then "));
}

} // namespace

std::string describeEffect(const Block& code, Offset origin) {
  if (std::string text = formula(code, origin); text.size() <= longestFormula)
    return text;
  std::set<Offset> cells;
  for (const Store& store : storesOf(code, origin))
    cells.insert(store.offset);
  if (cells.size() > mostCellsListed)
    return fmt::format("changes {} cells from [{}] to [{}]", cells.size(), *cells.begin(),
                       *cells.rbegin());
  return fmt::format("changes [{}]", fmt::join(cells, "], ["));
}

std::string describeArithmetic(const Block& code, Offset origin) {
  const std::vector<Store> stores = storesOf(code, origin);
  Kind kind = Kind::Clear;
  for (const Store& store : stores)
    kind = std::max(kind, kindOf(store));
  return fmt::format("{}: {}", nameOf(kind, stores), describeEffect(code, origin));
}

} // namespace bfaot::passes
