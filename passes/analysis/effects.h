// What a block does to the cells around the pointer, without knowing what they hold.
#pragma once

#include "ir/program.h"

#include <map>
#include <set>
#include <unordered_map>

namespace bfaot::passes {

/// What may happen to one cell.
struct Change {
  enum class Kind : std::uint8_t { Sets, Adds, Unknown };

  Kind kind = Kind::Unknown;
  ir::Value value = 0;
  /// If false, the cell may also stay as it was.
  bool always = true;
};

/// Offsets are from the pointer at the start.
struct Effects {
  /// The code touches only the cells listed here and moves by `shift` on every path. If false, it
  /// may do anything, and the other fields mean nothing.
  bool fixed = true;
  ir::Offset shift = 0;
  std::map<ir::Offset, Change> changes;
  /// The cells whose value at the start may be read.
  std::set<ir::Offset> reads;

  bool balanced() const { return fixed && shift == 0; }
};

/// Remembers blocks by address, which makes all queries linear together. So a pass may ask about a
/// block only before it edits or moves that block.
class EffectsCache {
public:
  explicit EffectsCache(ir::Width width) : width(width) {}

  const Effects& of(const ir::Block& block);
  Effects of(const ir::Stmt& stmt);

private:
  void extend(Effects& effects, const ir::Stmt& stmt);
  /// These two are for statements whose shift is known.
  Effects ofLoop(const ir::Loop& loop);
  Effects ofArms(const ir::If& branch);

  ir::Width width;
  std::unordered_map<const ir::Block*, Effects> known;
};

} // namespace bfaot::passes
