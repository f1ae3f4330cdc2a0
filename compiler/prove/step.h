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
  Bind,     ///< Computes `values`, and gives them the names in `details`.
  Rebind,   ///< The same for a name that is given already.
  Pin,      ///< Gives the cell at `cells[0]` the name in `details`.
  Unbind,   ///< Takes back the names in `details`, which were given last.
  Jump,     ///< To arm `values[0]` of the dispatch around it.
  If,       ///< `blocks[0]` if `values[0]` is not zero, else `blocks[1]`.
  While,    ///< `blocks[0]` while `values[0]` is not zero.
  Dispatch, ///< `blocks` in order, but for jumps.
  Goto,     ///< Moves so that the cell named `details[0]` is at `cells[0]`.
  // These mean what their `expansion` does.
  Scope, ///< Gives names, runs `blocks[0]` once, and takes them back in one step.
  Repeat,
  Call,
  // Of the rest, only this much is used, and that equal steps do the same in equal states.
  Report, ///< May read any cell. Changes none, and does not move.
  Other,  ///< May do anything.
};

/// Values have their names in the IR. Places, and the counters of expansions, have negative ones.
using Name = std::int64_t;

/// A loop that only moves, until a cell holds a value.
struct Scan {
  Offset offset;
  Offset stride;
  Value target;
};

struct Step {
  Kind kind;
  std::vector<Offset> cells = {};
  std::vector<Term> values = {};
  std::vector<Code> blocks = {};
  std::vector<std::int64_t> details = {};
  /// Null for the steps that proofs make up.
  const ir::Stmt* source = nullptr;
  CodeRef expansion = {};

  /// Equal for two steps just when all of the above but the source and the expansion is.
  std::size_t shape = 0;
  /// These count what is inside it too.
  std::size_t size = 1;
  /// Has a loop or a dispatch, other than an empty loop, or a step that is not understood in full.
  bool isIntricate = false;
  /// Has a jump to a dispatch around it.
  bool jumpsOut = false;
  /// How far it moves the pointer, if that is fixed.
  std::optional<Offset> shift = 0;
  /// The names that it uses and does not give.
  llvm::SmallVector<Name, 2> freeNames = {};

  Term condition() const { return values.front(); }
  ir::Span span() const { return source != nullptr ? source->span : ir::Span(); }
  template <class Node> const Node* as() const {
    return source != nullptr ? source->as<Node>() : nullptr;
  }
  bool isSimple() const { return kind < Kind::If; }
  bool isOpaque() const { return kind >= Kind::Goto; }
  bool isExpandable() const { return kind >= Kind::Scope && kind <= Kind::Call; }
  /// For the loop of a `repeat` or a survey: the trips that it may still make.
  std::optional<Term> tripsLeft() const {
    return values.size() > 1 ? std::optional(values[1]) : std::nullopt;
  }
  /// For a loop that moves by a fixed amount on each trip, until a cell holds a value.
  std::optional<Scan> search() const;
  /// At most it also gives a name to a place, or takes that back.
  bool onlyMoves() const {
    return isScan() || kind == Kind::Move || kind == Kind::Pin || kind == Kind::Unbind ||
           kind == Kind::Goto;
  }
  bool isScan() const {
    return search() && blocks[0].size() == 1 && blocks[0][0]->kind == Kind::Move;
  }
};

bool sameShape(CodeRef a, CodeRef b);
std::size_t sizeOf(CodeRef code);
std::optional<Offset> shiftOf(CodeRef code);
bool isIntricate(CodeRef code);
bool jumpsOut(CodeRef code);
bool usesName(CodeRef code, Name name);
Code concat(std::initializer_list<CodeRef> parts);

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

  /// The steps point into the program.
  Code lower(const ir::Program& program);
  /// Leaves out hints and the routines.
  Code lower(const ir::Block& block);

  const Step* make(Step step);
  const Step* move(Offset distance) { return make({.kind = Kind::Move, .details = {distance}}); }
  const Step* branch(Term condition, CodeRef then, CodeRef otherwise = {}) {
    return make({Kind::If, {}, {condition}, {then, otherwise}});
  }
  /// A jump out of the code under proof. It matches only the same exit, taken in the same state.
  const Step* exit(Value which) { return make({Kind::Jump, {}, {algebra.constant(which)}}); }
  std::deque<Code> routines;
  /// Runs end at an `expect` that fails, which leaves those in which surveys are trusted.
  bool stopsAtExpect = false;

private:
  Step meaningOf(const ir::Stmt& stmt);
  Step meaningOf(const ir::Survey& survey, const ir::Stmt& stmt);
  Step scope(Step step, const Step* gives, CodeRef setUp = {});
  const Step* countedLoop(Term test, Term tripsLeft, CodeRef trip, Name counter, Value change);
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
  std::deque<Code> expansions;
  std::unordered_map<ir::Expr, Term> terms;
};

/// A place in a program: what is left of a block, and the place of the step that owns the block.
struct Point {
  CodeRef rest;
  /// Its `rest` starts with that step. Null in the program's body and in a routine.
  const Point* outer = nullptr;
  bool inRoutine = false;

  const Step& owner() const { return *outer->rest.front(); }
  Point after(std::size_t count) const { return {rest.drop_front(count), outer, inRoutine}; }
  /// The start of a block of the next step.
  Point inside(std::size_t index) const { return {rest.front()->blocks[index], this, inRoutine}; }
};

} // namespace bfaot::prove
