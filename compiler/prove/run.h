// Runs steps on an unknown tape, as far as a path says which way they go.
#pragma once

#include "compiler/prove/path.h"
#include "compiler/prove/step.h"

namespace bfaot::prove {

/// The steps that a run has still to take, as a list. Null is the empty one.
struct Future {
  const Step* step;
  /// If not 0, the dispatch in `step` is under way, and goes on with this arm.
  std::size_t arm;
  const Future* next;
  /// Equal for two lists just when the shapes of their steps are.
  std::size_t shape;
  std::size_t size;
};

/// What the runs of one proof share.
class Futures {
public:
  explicit Futures(std::size_t fuel) : fuel(fuel) {}

  const Future* push(CodeRef code, const Future* next);
  const Future* push(const Step* step, std::size_t arm, const Future* next);
  /// Every proof is charged for its work. Returns false when it has done too much.
  bool spend(std::size_t amount = 1) { return (fuel -= std::min(fuel, amount)) > 0; }

private:
  std::map<std::tuple<const Step*, std::size_t, const Future*>, Future> lists;
  std::map<std::tuple<std::size_t, std::size_t, std::size_t>, std::size_t> shapes;
  std::size_t fuel;
};

enum class Ending : std::uint8_t { None, Finished, Jumped, Faulted, Endless };

/// Positions count from the pointer at the start of the path.
class Run {
public:
  Run(const Future* future, Algebra& algebra, Futures& futures)
      : future(future), algebra(&algebra), futures(&futures) {}

  /// Goes on to the end, a test that the path does not settle, a trip of a loop, or an opaque step.
  void advance(const Path& path);
  /// After that: what the path must say before the run can go on, if that is what it waits for.
  std::optional<Term> question(const Path& path) const;
  /// At a loop whose test holds.
  void beginTrip();
  /// After it has finished: the same tape, with more to do.
  Run then(CodeRef code) const;
  /// Gives the values of a `let` their names.
  void bind(const Step& let);

  const Step& next() const { return *future->step; }
  bool isAt(Kind kind) const { return ending == Ending::None && next().kind == kind; }
  Term at(Offset position) const;
  Term valueOf(Term term) const;

  const Future* future;
  Ending ending = Ending::None;
  Offset pointer = 0;
  std::map<Offset, Term> stored;
  /// The names that have a value here. Any others are unknowns.
  std::map<Offset, Term> locals;
  /// What it wrote, with nothing for each read.
  std::vector<std::optional<Term>> trace;
  bool hasStepped = false;

private:
  bool step(const Path& path);
  bool jump(const Path& path);
  const Future* dispatchAround() const;
  void enterArm(const Future& dispatch, Value arm);

  Algebra* algebra;
  Futures* futures;
};

/// The positions that either run has stored to.
std::vector<Offset> storedByEither(const Run& a, const Run& b);

/// For each of those, what the first holds less what the second does.
std::vector<Term> differences(const Run& a, const Run& b);

/// 1 if there is no difference, and otherwise 0.
Term sameTapes(const Run& a, const Run& b);

/// Follows every way that the run can take, and proves the claim at the end of each.
Proof forEachEnd(Path path, Run run, Futures& futures,
                 llvm::function_ref<Proof(const Path&, const Run&)> claim);

} // namespace bfaot::prove
