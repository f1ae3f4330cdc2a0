// combine: neighbouring assignments become one, so values pass through temporaries for free.
//
// The later values are rewritten in terms of the cells before the first assignment. That is plain
// substitution, and the expression builders use only identities that hold modulo every 2^bits.
#include "passes/analysis/summary.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// An assignment has all its values in registers at once.
constexpr std::size_t mostStores = 16;
constexpr std::size_t largestValue = 64;
/// Substituting a value that is used twice repeats its work; allow a little of that.
constexpr std::size_t allowedGrowth = 4;

std::size_t totalSize(const Assign& assign) {
  std::size_t total = 0;
  for (const Store& store : assign.stores)
    total += store.value.size();
  return total;
}

bool isSmall(const Assign& assign) {
  return assign.stores.size() <= mostStores && llvm::all_of(assign.stores, [](const Store& store) {
           return store.value.size() <= largestValue;
         });
}

std::optional<Assign> combined(const Assign& first, const Assign& second, Width width) {
  if (!isSmall(first) || !isSmall(second))
    return std::nullopt;
  Summary summary(width);
  for (const Store& store : first.stores)
    summary.set(store.offset, store.value);
  summary.apply(second);
  Assign both = summary.toAssign();
  if (!isSmall(both) || totalSize(both) > totalSize(first) + totalSize(second) + allowedGrowth)
    return std::nullopt;
  return both;
}

/// Moves each tally up past the assignments before it, which may then combine.
void hoistTallies(Block& block, Width width, Context& context) {
  if (llvm::none_of(block, std::mem_fn(&Stmt::is<Tally>)))
    return;
  Block result;
  for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
    Summary summary(width);
    Block assignments;
    const Span span = rest.front().span;
    std::size_t tallies = 0;
    for (; !rest.empty() && !summary.unwieldy(); rest = rest.drop_front()) {
      if (const auto* assign = rest.front().as<Assign>()) {
        summary.apply(*assign);
        assignments.push_back(std::move(rest.front()));
        continue;
      }
      const auto* tally = rest.front().as<Tally>();
      if (tally == nullptr || !tally->times.empty() ||
          (!assignments.empty() &&
           summary.after(tally->amount).size() > tally->amount.size() + allowedGrowth))
        break;
      summary.apply(*tally);
      if (!assignments.empty() || ++tallies != summary.tallies.all().size())
        context.countRewrite();
    }
    if (assignments.empty() && tallies == 0) {
      result.push_back(std::move(rest.front()));
      rest = rest.drop_front();
    }
    append(result, summary.tallies.toCode(span));
    append(result, std::move(assignments));
  }
  block = std::move(result);
}

} // namespace

void combineAssignments(Program& program, Context& context) {
  forEachBlockInsideOut(program.body, [&](Block& block) {
    hoistTallies(block, program.machine.width, context);
    std::size_t kept = 0;
    for (Stmt& stmt : block) {
      Stmt* last = kept > 0 ? &block[kept - 1] : nullptr;
      std::optional<Assign> both;
      if (last != nullptr && last->is<Assign>() && stmt.is<Assign>())
        both = combined(*last->as<Assign>(), *stmt.as<Assign>(), program.machine.width);
      if (both) {
        context.countRewrite();
        kept -= both->stores.empty() ? 1 : 0;
        *last = {std::move(*both), join(last->span, stmt.span)};
      } else if (Stmt& slot = block[kept++]; &slot != &stmt) {
        slot = std::move(stmt);
      }
    }
    block.resize(kept);
  });
}

} // namespace bfaot::passes
