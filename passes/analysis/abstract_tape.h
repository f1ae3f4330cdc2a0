// All that is known at one point of a program, for one position of the pointer.
//
// Facts are seen from the pointer, so a move by an unknown distance blurs them. If a named place
// may lead back, the old facts are kept as a frame below the new ones. Stores reach a lower frame
// only when the pointer returns to it, so a scratch cell that is used and restored costs nothing.
#pragma once

#include "passes/analysis/effects.h"
#include "passes/analysis/facts.h"

namespace bfaot::passes {

class AbstractTape {
public:
  /// Nothing is known.
  AbstractTape() : frames{{{}, 0}} {}
  static AbstractTape atStartOf(const ir::Program& program);

  const Facts& facts() const { return frames.back().facts; }
  /// Where the pointer may be. The program starts with it at 0, and so does an unknown tape.
  Offsets pointer() const;
  bool knowsLanes() const { return frames.front().facts.knowsLanes(); }
  /// Whether the cells are sure to be on a tape that has a size.
  bool hasOnTape(const Offsets& cells) const;
  /// Puts in the cells, the named values and the tests of bounds that are known.
  ir::Expr simplify(const ir::Expr& expr) const;
  Fact about(const ir::Expr& expr) const { return facts().about(simplify(expr)); }

  void store(ir::Offset offset, const Fact& fact);
  void apply(const ir::Assign& assign);
  void apply(const Effects& effects, ir::Width width);
  void learn(const ir::Expr& condition, bool nonZero);
  /// Adds a fact that the caller vouches for.
  void assume(ir::Offset offset, const Fact& fact) { frames.back().facts.set(offset, fact); }
  void move(const Offsets& distances);
  /// Call before the pointer may go anywhere: keeps the facts for a named place to lead back to.
  void setOut();

  /// An absent value is unknown.
  void nameValues(llvm::ArrayRef<std::pair<ir::Name, std::optional<ir::Expr>>> named);
  void forgetValues(std::size_t count);
  /// Call before anything but a naming runs, as cells may then change.
  void forgetValuesOfCells();
  void namePlace(ir::Name name, ir::Offset offset);
  void forgetPlace();
  void goTo(ir::Name name, ir::Offset offset);
  /// What a routine can know of this state.
  AbstractTape withoutNames() const;

  /// Whether the pointers are at one cell, as far as can be told.
  bool isAlignedWith(const AbstractTape& other) const;
  /// Keeps what also holds in `other`, which has the same names. Returns whether that is less.
  bool merge(const AbstractTape& other) { return merge(other, nullptr); }
  /// The same, so coarsely that a loop settles. Its trips store to the cells in `kept`.
  bool widen(const AbstractTape& other, ir::Stretch kept) { return merge(other, &kept); }

private:
  struct Frame {
    Facts facts;
    /// Added to a position, it gives that cell's position in the frame below, or on the tape.
    Offsets origin;
    /// The positions of stores that the frames below have not seen yet.
    Lanes stored = {};
    /// How often the facts have been blurred.
    unsigned blurs = 0;
  };
  struct NamedPlace {
    ir::Name name;
    std::size_t frame;
    Offsets position;
  };
  struct NamedValue {
    ir::Name name;
    std::optional<ir::Expr> value;
  };

  bool merge(AbstractTape other, const ir::Stretch* kept);
  void pushFrame() { frames.push_back({facts(), 0, {}, frames.back().blurs}); }
  void weakenLowerFrames(Lanes positions, const Fact& stored);
  /// The stores to the cells in `kept` go on waiting.
  void flushStores(ir::Stretch kept = {});

  llvm::SmallVector<Frame, 1> frames;
  std::vector<NamedPlace> places;
  std::vector<NamedValue> values;
  /// Its cells, if the tape has a size and the pointer's position counts from its start.
  ir::Stretch bounds;
};

} // namespace bfaot::passes
