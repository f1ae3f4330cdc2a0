// The checker's own statement of what the IR means: each statement becomes one of a few steps.
#pragma once

#include "compiler/prove/term.h"
#include "ir/program.h"

#include <llvm/ADT/Hashing.h>

#include <deque>
#include <map>

namespace bfaot::prove {

struct Step;
using Code = std::vector<const Step*>;
using CodeRef = llvm::ArrayRef<const Step*>;

enum class Kind : std::uint8_t {
  Assign,   ///< Computes `values` and then stores them in `cells`.
  Read,     ///< The same, with the next input for Symbol::Input and Symbol::AtEnd.
  Move,     ///< By `details[0]`.
  Write,    ///< Each of `values` in turn.
  Check,    ///< Faults if `values[0]` is zero. Its message is made of all its other parts.
  Jump,     ///< To arm `values[0]` of the dispatch around it.
  If,       ///< `blocks[0]` if `values[0]` is not zero, else `blocks[1]`.
  While,    ///< `blocks[0]` while `values[0]` is not zero.
  Dispatch, ///< `blocks` in order, but for jumps.
  // Of the rest, only this much is used, and that equal steps do the same in equal states.
  Report, ///< May read any cell. Changes none, and does not move.
  Scope,  ///< May read any cell, gives names, and runs `blocks[0]` once.
  Repeat, ///< Runs `blocks[0]` any number of times.
  Other,  ///< May do anything.
};

struct Step {
  Kind kind;
  std::vector<Offset> cells = {};
  std::vector<Term> values = {};
  std::vector<Code> blocks = {};
  std::vector<std::int64_t> details = {};
  /// Null for the steps that proofs make up.
  const ir::Stmt* source = nullptr;

  /// Equal for two steps just when all of the above but the source is.
  std::size_t shape = 0;
  /// These count what is inside it too.
  std::size_t size = 1;
  /// Has a loop or a dispatch, other than an empty loop, or a step that is not understood in full.
  bool isIntricate = false;
  /// Has a jump to a dispatch around it.
  bool jumpsOut = false;
  /// How far it moves the pointer, if that is fixed.
  std::optional<Offset> shift = 0;

  Term condition() const { return values.front(); }
  ir::Span span() const { return source != nullptr ? source->span : ir::Span(); }
  template <class Node> const Node* as() const {
    return source != nullptr ? source->as<Node>() : nullptr;
  }
  bool isSimple() const { return kind < Kind::If; }
  bool isOpaque() const { return kind >= Kind::Report; }
};

bool sameShape(CodeRef a, CodeRef b);
std::size_t sizeOf(CodeRef code);
std::optional<Offset> shiftOf(CodeRef code);
bool isIntricate(CodeRef code);
bool jumpsOut(CodeRef code);
/// Only assignments and moves.
bool isStraight(CodeRef code);
/// The cells that the step itself reads or assigns. Nothing if it also asks where the tape ends.
std::optional<std::vector<Offset>> cellsUsedBy(const Step& step);
Code concat(std::initializer_list<CodeRef> parts);

struct WholeProgram {
  Code body;
  std::vector<Code> routines;
};

/// Numbers the shapes of steps.
struct Shapes {
  using Key = llvm::SmallVector<std::int64_t, 12>;
  struct Hash {
    std::size_t operator()(const Key& key) const {
      return llvm::hash_combine_range(key.begin(), key.end());
    }
  };

  std::unordered_map<Key, std::size_t, Hash> numbers;
};

/// Makes steps, and owns them.
class Steps {
public:
  Steps(Algebra& algebra, Shapes& shapes, ir::IoFormat io)
      : algebra(algebra), shapes(shapes), io(io) {}

  /// Leaves out hints and the routines. The steps point into the block.
  Code lower(const ir::Block& block);

  const Step* make(Step step);
  const Step* move(Offset distance) { return make({.kind = Kind::Move, .details = {distance}}); }
  const Step* branch(Term condition, CodeRef then, CodeRef otherwise = {}) {
    return make({Kind::If, {}, {condition}, {then, otherwise}});
  }
  /// A jump out of the code under proof. It matches only the same exit, taken in the same state.
  const Step* exit(Value which) { return make({Kind::Jump, {}, {algebra.constant(which)}}); }

private:
  Step meaningOf(const ir::Stmt& stmt);
  Step meaningOf(const ir::Scan& scan, const ir::Stmt& stmt);
  Step meaningOf(const ir::Print& print, const ir::Stmt& stmt);
  Step outline(Kind kind, const ir::Stmt& stmt, std::vector<std::int64_t> details = {});
  Term meaningOf(const ir::Expr& expr);
  Term computeMeaningOf(const ir::Expr& expr);
  Term visiblePart(Term written) const;

  Algebra& algebra;
  Shapes& shapes;
  ir::IoFormat io;
  std::deque<Step> steps;
  std::unordered_map<ir::Expr, Term> terms;
};

/// A place in a program: what is left of a block, and the place of the step that owns the block.
struct Point {
  CodeRef rest;
  /// Its `rest` starts with that step. Null in the program's body and in a routine.
  const Point* outer = nullptr;
  std::size_t block = 0;
  bool inRoutine = false;

  const Step& owner() const { return *outer->rest.front(); }
  Point after(std::size_t count) const { return {rest.drop_front(count), outer, block, inRoutine}; }
  /// The start of a block of the next step.
  Point inside(std::size_t index) const {
    return {rest.front()->blocks[index], this, index, inRoutine};
  }
};

} // namespace bfaot::prove
