#include "compiler/prove/shortcut.h"

namespace bfaot::prove {

std::optional<Shortcut> findShortcut(const Step& loop, CodeRef form) {
  if (form.size() != 1 || form[0]->values != loop.values || form[0]->blocks.empty() ||
      form[0]->blocks[0].empty() || form[0]->blocks[0].front()->kind != Kind::If)
    return std::nullopt;
  const Step& outer = *form[0];
  const Step& guarded = *outer.blocks[0].front();
  const CodeRef next = CodeRef(outer.blocks[0]).drop_front();
  const bool standsAlone = next.size() == 1 && guarded.blocks[1].empty();
  const bool comesFirst = standsAlone && outer.kind == Kind::If && outer.blocks[1].empty() &&
                          next[0]->shape == loop.shape;
  const bool startsTrip = standsAlone && outer.kind == Kind::While && next[0]->kind == Kind::If &&
                          next[0]->values == loop.values && next[0]->blocks[1].empty() &&
                          sameShape(next[0]->blocks[0], loop.blocks[0]);
  const bool replacesTrip =
      outer.kind == Kind::While && next.empty() && sameShape(guarded.blocks[1], loop.blocks[0]);
  if (!comesFirst && !startsTrip && !replacesTrip)
    return std::nullopt;
  return Shortcut{&guarded, replacesTrip};
}

CodeRef shortcutsOf(const Step& before, const Step& after) {
  const auto wrapsTrip = [](const Step& loop) {
    const CodeRef trip = loop.blocks[0];
    return trip.size() > 1 && trip.back()->kind == Kind::If && trip.back()->span() == loop.span() &&
           trip.back()->condition() == loop.condition() && trip.back()->blocks[1].empty();
  };
  if (after.kind != Kind::While || !wrapsTrip(after) || wrapsTrip(before) ||
      after.blocks[0].back()->blocks[0].size() != before.blocks[0].size())
    return {};
  return CodeRef(after.blocks[0]).drop_back();
}

} // namespace bfaot::prove
