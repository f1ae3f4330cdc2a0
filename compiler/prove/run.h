// Runs steps on an unknown tape, as far as a path says where they go.
#pragma once

#include "compiler/prove/path.h"
#include "compiler/prove/step.h"

#include <memory>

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
  struct Variable {
    Name name;
    Term value;
    /// For a place.
    Offset position = 0;
  };

  /// Stores to many cells. Each holds the value, as translated from `origin` to it.
  struct Layer {
    Lane cells;
    Term value;
    Offset origin;
  };

  Run(const Future* future, Algebra& algebra, Futures& futures)
      : future(future), algebra(&algebra), futures(&futures) {}

  /// Goes on to the end, a test that the path does not settle, a trip of a loop, or an opaque step.
  void advance(const Path& path);
  /// One step of that. Returns false, having changed nothing, if it has to wait.
  bool step(const Path& path);
  /// After that: what the path must say before the run can go on, if that is what it waits for.
  std::optional<Term> question(const Path& path) const;
  /// At a loop whose test holds.
  void beginTrip();
  void expand() { future = futures->push(next().expansion, future->next); }
  /// After it has finished: the same tape, with more to do.
  Run then(CodeRef code, const Future* rest = nullptr) const;
  void store(const Layer& layer);

  const Step& next() const { return *future->step; }
  bool isAt(Kind kind) const {
    return ending == Ending::None && future != nullptr && next().kind == kind;
  }
  const Variable* find(Name name) const;
  Term at(Offset position) const;
  Term valueOf(Term term) const;

  const Future* future;
  Ending ending = Ending::None;
  Offset pointer = 0;
  std::map<Offset, Term> stored;
  /// Under `stored`, with the latest last.
  std::vector<Layer> layers;
  /// With the innermost last. Any other names are unknowns.
  std::vector<Variable> variables;
  /// What each name stood for when it was last taken back.
  std::map<Name, Term> released;
  /// The run as it was at each step that was passed over by its footprint.
  std::vector<std::shared_ptr<const Run>> skipped;
  /// What it wrote, with nothing for each read.
  std::vector<std::optional<Term>> trace;
  bool hasStepped = false;
  /// Takes one trip of the next `repeat` that it would skip.
  bool peels = false;

private:
  bool changeNames(const Step& step, const Path& path);
  bool jump(const Path& path);
  const Future* dispatchAround() const;
  void enterArm(const Future& dispatch, Value arm);

  Algebra* algebra;
  Futures* futures;
};

/// The positions that either run has stored to.
std::vector<Offset> storedByEither(const Run& a, const Run& b);

/// That two runs which have ended did the same, but for their layers and skipped steps. The cells
/// for which `isDead` holds may differ.
bool proveSameEnd(const Path& path, const Run& a, const Run& b,
                  llvm::function_ref<bool(Offset)> isDead = {});
bool proveSameTraces(const Path& path, const Run& a, const Run& b);

} // namespace bfaot::prove
