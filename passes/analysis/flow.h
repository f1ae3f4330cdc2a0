// The abstract interpreter: carries what is known about the tape through code of every kind.
//
// Where the pointer forks, each position keeps its own facts until they meet again. The facts at
// the top of a loop are weakened until a trip from them ends within them, so by induction they hold
// on every trip; likewise at the arms of a dispatch. That search costs fuel. Without fuel, a loop
// or a call forgets whatever its effects may change, and the time is linear. Values are wrapped to
// the cell width as they are computed, so the same reasoning serves every width.
#pragma once

#include "passes/analysis/abstract_tape.h"

#include <llvm/ADT/DenseMap.h>

namespace bfaot::passes {

/// Every run that comes to a point is in one of these states. None if no run does.
using States = llvm::SmallVector<AbstractTape, 1>;

/// Leaves at most one, which stands for all.
void collapse(States& states);

/// Enough for a thorough search of most code of this size.
std::size_t fuelFor(llvm::ArrayRef<ir::Stmt> code);

/// The most steps that the scan makes, if it is sure to stop within a few.
std::optional<ir::Value> stepsOfShortScan(const ir::Scan& scan, const AbstractTape& tape);

/// Whether the cells are zero in all the records that the survey may look at.
bool findsAllBlank(const ir::Survey& survey, const AbstractTape& tape);

/// Whether the statement is a guard, and this is its condition.
bool assumesGuard(const ir::Expr& assumed, const ir::Stmt& stmt);

class Flow {
public:
  /// Each statement that a run can reach is shown once, with what holds on all of its visits.
  class Observer {
  public:
    virtual ~Observer() = default;
    /// May change the statement to one that does the same in these states, but not its blocks.
    virtual void see(ir::Stmt& /*stmt*/, const States& /*states*/) {}
    /// The states in which a loop makes its test again.
    virtual void seeEndOfTrip(const ir::Stmt& /*loop*/, const States& /*states*/) {}
  };

  /// A unit of fuel is one statement. Calls are followed into `bodies`, if they are given.
  Flow(const ir::Program& program, llvm::ArrayRef<RoutineSummary> summaries, std::size_t fuel,
       llvm::MutableArrayRef<ir::Block> bodies = {});

  States run(llvm::MutableArrayRef<ir::Stmt> code, AbstractTape start, Observer& observer);
  /// After the program's body: each routine, with what holds at all of its calls.
  void runRoutines(Observer& observer);

  /// If set, it may give a condition to take for granted just before the first statement of some
  /// code.
  std::function<std::optional<ir::Expr>(llvm::ArrayRef<ir::Stmt>, const States&)> assumption;

  bool hasFuel() const { return fuel > 0; }
  /// Whether the survey counts up to its limit.
  bool reachesLimit(const ir::Survey& survey, const AbstractTape& tape) const;

private:
  struct Visit {
    AbstractTape before;
    States after;
  };
  /// The arms of a dispatch, and then its end.
  struct Table {
    std::vector<std::optional<AbstractTape>> starts;
    std::vector<bool> isStale;
    bool widens = false;
  };

  void pass(llvm::MutableArrayRef<ir::Stmt> code, States& states);
  void pass(ir::Stmt& stmt, States& states, bool isGranted);
  void passIf(ir::If& branch, States& states);
  void passLoop(ir::Stmt& stmt, States& states);
  void passRepeat(ir::Repeat& repeat, States& states);
  void passScan(const ir::Stmt& stmt, States& states);
  void passDispatch(ir::Stmt& stmt, States& states);
  void passJump(const ir::Jump& jump, States& states);
  void passCall(const ir::Stmt& stmt, States& states);
  void arrive(std::size_t arm, const AbstractTape& tape);
  /// `goesOn` keeps the states that start another trip. Returns those at the ends of all trips.
  States passTrips(ir::Block& body, AbstractTape top, ir::Value most,
                   llvm::function_ref<States(States)> goesOn);
  /// For a loop that moves, and whose tests are all known: the states at the start of each trip,
  /// and then after the last. Empty unless it ends within a few.
  States knownTrips(ir::Loop& loop, AbstractTape top);
  bool endsAfterOneTrip(const ir::Loop& loop, AbstractTape tape);
  /// Runs `work` unless an earlier visit of the statement has covered these states.
  void remembering(const ir::Stmt& stmt, States& states, llvm::function_ref<void()> work);

  ir::Width width;
  bool hasExactEnds;
  EffectsCache effects;
  std::size_t fuel;
  /// The code starts on a tape of which some lanes are known.
  bool hasLanes = false;
  llvm::MutableArrayRef<ir::Block> bodies;
  std::vector<std::optional<AbstractTape>> atCalls;
  llvm::DenseMap<const ir::Stmt*, Visit> visits;
  /// Null while facts are still being searched for.
  Observer* observer = nullptr;
  Table* table = nullptr;
};

} // namespace bfaot::passes
