// What code does to the tape, without knowing what it holds.
#pragma once

#include "ir/program.h"
#include "ir/scope.h"
#include "passes/analysis/lanes.h"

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

  bool mayStore(ir::Value stored) const { return kind != Kind::Sets || value == stored; }
};

/// Offsets are from the pointer at the start.
struct Effects {
  /// Where the pointer may end.
  Offsets shift;
  /// These allow for what the lanes do to the same cells.
  std::map<ir::Offset, Change> changes;
  /// The cells whose value at the start may be read.
  std::set<ir::Offset> reads;
  /// The cells that only the running program knows, or that are too many to list: those that may
  /// be read, be set to zero, and be set to anything else.
  Lanes lanesRead, lanesCleared, lanesFilled;
  /// Where the pointer may be at a jump to a dispatch around the code, if it has one.
  std::optional<Offsets> shiftAtJumps;
  /// Of the blocks within blocks that they were made from.
  std::size_t depth = 0;

  static Effects anything();
  /// Those of up to so many runs, one after the other.
  Effects repeated(ir::Value most = UINT64_MAX) const;

  /// How far the code moves, if it touches only the listed cells and every path ends there.
  std::optional<ir::Offset> fixedShift() const {
    return lanesRead.empty() && lanesCleared.empty() && lanesFilled.empty() && !shiftAtJumps
               ? shift.only()
               : std::nullopt;
  }
};

/// What a call may rely on, whichever thread has the routine.
struct RoutineSummary {
  Effects effects;
  /// Its code, if that is a little arithmetic.
  std::optional<ir::Block> arithmetic;
};

RoutineSummary summarizeRoutine(const ir::Block& body, ir::Width width,
                                llvm::ArrayRef<RoutineSummary> callees);
std::vector<RoutineSummary> summarizeRoutines(const ir::Program& program);

/// Remembers blocks by address, which makes all queries linear together. So a pass may ask about a
/// block only before it edits or moves that block.
class EffectsCache {
public:
  /// Reads are half of the work. Where they are left out, what the effects say of them is wrong.
  enum class Reads : std::uint8_t { Noted, LeftOut };

  /// A routine without a summary may do anything.
  explicit EffectsCache(ir::Width width, llvm::ArrayRef<RoutineSummary> routines = {},
                        Reads reads = Reads::Noted)
      : width(width), routines(routines), notesReads(reads == Reads::Noted) {}

  const Effects& of(const ir::Block& block);
  Effects of(const ir::Stmt& stmt);

private:
  using Places = ir::Scope<Offsets>;

  bool isAnything(const Effects& effects) const;
  void extend(Effects& effects, const ir::Block& block, Places& places);
  void extend(Effects& effects, const ir::Stmt& stmt, Places& places);
  Effects ofLoop(const ir::Loop& loop);
  Effects ofScan(const ir::Scan& scan) const;
  Effects ofArms(const ir::If& branch);
  Effects ofArms(const ir::Dispatch& dispatch);

  ir::Width width;
  llvm::ArrayRef<RoutineSummary> routines;
  bool notesReads;
  std::unordered_map<const ir::Block*, Effects> known;
};

} // namespace bfaot::passes
