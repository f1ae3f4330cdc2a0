// Sets of cells or of distances that are too many to list.
#pragma once

#include "ir/width.h"

#include <llvm/ADT/ArrayRef.h>

#include <memory>
#include <optional>
#include <vector>

namespace bfaot::passes {

/// A strided interval: every `stride`th offset from one to another, either of which may be
/// infinite. Each operation gives all of the exact result, and perhaps more.
class Offsets {
public:
  static constexpr ir::Offset infinity = ir::Offset{1} << 56;

  Offsets(ir::Offset only = 0) : Offsets(only, only, 0, only) {}
  /// Those between the bounds that are `phase` modulo `stride`. There must be one.
  Offsets(ir::Offset low, ir::Offset high, ir::Offset stride, ir::Offset phase);
  static Offsets any() { return {-infinity, infinity, 1, 0}; }

  ir::Offset low() const { return lowest; }
  ir::Offset high() const { return highest; }
  /// 0 if there is only one.
  ir::Offset stride() const { return step; }
  ir::Offset phase() const { return residue; }
  std::optional<ir::Offset> only() const {
    return step == 0 ? std::optional(lowest) : std::nullopt;
  }
  bool isAny() const { return step == 1 && lowest == -infinity && highest == infinity; }
  bool contains(ir::Offset offset) const;
  bool meets(const Offsets& other) const;

  /// Every sum of one offset from each.
  Offsets operator+(const Offsets& other) const;
  Offsets operator-() const { return {-highest, -lowest, step, -residue}; }
  Offsets operator-(const Offsets& other) const { return *this + -other; }
  /// Every sum of up to `most` of these, or of none.
  Offsets repeated(ir::Value most = UINT64_MAX) const;
  Offsets joined(const Offsets& other) const;
  /// The same, but a bound that has to move goes to infinity, so that loops settle.
  Offsets widened(const Offsets& other) const;
  bool operator==(const Offsets&) const = default;

private:
  ir::Offset lowest;
  ir::Offset highest;
  ir::Offset step;
  ir::Offset residue;
};

/// A union of strided intervals: runs of neighbouring cells, and one lane for each stride and
/// phase. It may grow by more than is added. Copies share their storage.
class Lanes {
public:
  Lanes() = default;
  explicit Lanes(std::vector<Offsets> parts);
  static Lanes all();

  llvm::ArrayRef<Offsets> parts() const {
    return list ? llvm::ArrayRef(*list) : llvm::ArrayRef<Offsets>();
  }
  bool empty() const { return !list; }
  bool isAll() const { return list && list->front().isAny(); }
  bool contains(ir::Offset offset) const { return covers(offset); }
  /// Whether one of the parts has all of these.
  bool covers(const Offsets& cells) const;
  bool meets(const Offsets& cells) const;

  /// Returns whether any is new.
  bool add(llvm::ArrayRef<Offsets> more);
  bool add(const Lanes& more) { return list != more.list && add(more.parts()); }
  /// Every sum of a cell and a distance.
  Lanes operator+(const Offsets& distances) const;

private:
  /// By stride, phase and lower bound. Null if there are none.
  std::shared_ptr<const std::vector<Offsets>> list;
};

} // namespace bfaot::passes
