#include "passes/shortcuts.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "passes/analysis/addressed_trip.h"

namespace bfaot::passes {

using namespace ir;

Stmt withShortcut(Loop loop, const Phase& phase, Block code, bool takesAll, Span span) {
  Block plain = std::move(loop.body);
  loop.hasShortcut = true;
  if (takesAll && phase.finishes(loop.offset)) {
    loop.body = blockOf(guardedStmt(phase.guard(), std::move(code), std::move(plain), span));
  } else {
    const Expr tested = cell(phase.trip.cells.width(), loop.offset);
    loop.body = blockOf(guardedStmt(phase.guard(), std::move(code), {}, span),
                        ifStmt(tested, std::move(plain), span));
  }
  return {std::move(loop), span};
}

Expr CarriedValues::name(const Expr& value) {
  if (!contains(value, Op::Cell) && !contains(value, Op::Inside))
    return value;
  auto binding = std::ranges::find(bindings, value, &Binding::value);
  if (binding == bindings.end())
    binding = bindings.insert(binding, {nextName(), value});
  return local(value.width(), binding->name);
}

Expr CarriedValues::nameCells(const Expr& value, llvm::function_ref<bool(Offset)> staysBehind) {
  return substitute(value, [&](Offset offset) {
    return staysBehind(offset) ? std::optional(name(cell(value.width(), offset))) : std::nullopt;
  });
}

Expr CarriedValues::unnamed(const Expr& value) const {
  return rewrite(value, [&](const Expr& node) -> std::optional<Expr> {
    if (node.op() != Op::Local || node.number() < first || node.number() >= nextName())
      return std::nullopt;
    return bindings[node.number() - first].value;
  });
}

Block CarriedValues::around(Block code, Span span) const {
  return bindings.empty() ? std::move(code) : blockOf(Stmt{Let{bindings, std::move(code)}, span});
}

Block accessByIndex(const Summary& changes, const Index& index, Name home, CarriedValues& fromHome,
                    Span span) {
  Assign there;
  for (const auto& [position, value] : changes.changes())
    if (isFar(position))
      there.stores.push_back(
          {position - originOf(1),
           shifted(fromHome.nameCells(value, std::not_fn(isFar)), -originOf(1))});
  CarriedValues fromFarEnd(fromHome.nextName());
  const auto fetch = [&](Offset read) {
    return isFar(read) ? std::optional(fromFarEnd.name(cell(changes.width(), read - originOf(1))))
                       : std::nullopt;
  };
  Assign atHome;
  for (const auto& [position, value] : changes.changes())
    if (!isFar(position))
      atHome.stores.push_back({position, substitute(value, fetch)});

  Block back;
  appendAssign(back, std::move(there), span);
  back.push_back({Goto{0, home}, span});
  appendAssign(back, std::move(atHome), span);
  Block away;
  appendMove(away, index.start, span);
  away.push_back({Repeat{index.count, blockOf(Stmt{Move{index.stride}, span})}, span});
  append(away, fromFarEnd.around(std::move(back), span));
  return blockOf(Stmt{Place{home, 0, std::move(away)}, span});
}

} // namespace bfaot::passes
