// The symbolic executor: takes a track through code of any kind.
//
// In `+<[>-]>[->+>]` the pointer is at one of two cells after the first loop, and at one after the
// second, provided that some scratch cells are zero. At such a fork each arm gets a track of its
// own, and both are carried on until they are at one cell. Meanwhile every test that would split
// them further is settled by a guess. A client that knows more about some tests or statements
// overrides those.
#pragma once

#include "ir/movement.h"
#include "ir/scope.h"
#include "passes/analysis/track.h"

namespace bfaot::passes {

/// A track, and the code that takes it with no test that moves the pointer.
struct Path {
  Track track;
  ir::Block code = {};
};

class Executor {
public:
  /// Arithmetic needs every value exactly. Code may have anything in it, and needs only the values
  /// that steer the pointer. It takes the others as names that no statement gives, so a guard
  /// that has a name in it cannot be emitted.
  enum class Aim : std::uint8_t { Arithmetic, Code };
  /// Where the other arm is, while the two are apart.
  using Other = std::optional<ir::Offset>;

  explicit Executor(ir::Width width, Aim aim = Aim::Arithmetic)
      : width(width), keepsCode(aim == Aim::Code) {}
  virtual ~Executor() = default;

  bool follow(llvm::ArrayRef<ir::Stmt> block, Path& path);
  /// Returns how many statements it has followed, or 0, after which the path is of no use.
  virtual std::size_t step(llvm::ArrayRef<ir::Stmt> code, Path& path, Other other);

  /// How often arms have met, or a scan has been settled outright.
  std::size_t gains = 0;

protected:
  /// Whether a value is not zero, if that is known.
  virtual std::optional<bool> outcome(const ir::Expr& value, Track& track) {
    return track.outcome(value);
  }
  /// Learns of each block that a settled test leaves out.
  virtual void skip(const ir::Block& /*block*/) {}

  ir::Width width;

private:
  /// Unknown is for a loop whose first trip ends where it began, and may not be the last.
  enum class Trips : std::uint8_t { Followed, Unknown, Lost };
  struct Fork;

  ir::Expr unknown() { return ir::local(width, nextUnknown++); }
  void passAssign(const ir::Assign& assign, Track& track);
  bool passLet(const ir::Let& let, Path& path);
  bool passRepeat(const ir::Repeat& repeat, Path& path);
  std::optional<bool> settle(const ir::Expr& value, ir::Shift shift, Track& track, Other other);
  std::size_t stepIf(const ir::If& branch, llvm::ArrayRef<ir::Stmt> code, Path& path, Other other);
  std::size_t stepLoop(const ir::Loop& loop, ir::Value target, llvm::ArrayRef<ir::Stmt> code,
                       Path& path, Other other);
  Trips followTrips(const ir::Loop& loop, const ir::Expr& test, Path& path, bool mayGuess);
  bool followBalanced(const ir::Loop& loop, ir::Span span, Path& path);
  std::size_t join(Fork fork, llvm::ArrayRef<ir::Stmt> code, Path& path, Other other);
  std::size_t carryOn(llvm::ArrayRef<ir::Stmt> code, Path& taken, Path& skipped,
                      std::size_t testsBefore, const Track& before);
  bool merge(const ir::Expr& forkedOn, Track& taken, Track& skipped, Track& track);

  bool keepsCode;
  ir::Scope<ir::Offset> places;
  /// The positions of the cells that loops and `if`s have tested, in order.
  std::vector<ir::Offset> tested;
  /// Above every name that the code can use.
  ir::Value nextUnknown = ir::Value{1} << 32;
  std::size_t visited = 0;
};

/// Whether the code is small enough to be followed.
bool isLight(llvm::ArrayRef<ir::Stmt> code);
/// Whether the code is straight, with no input or output, where it is on the tape.
bool onlyAssigns(llvm::ArrayRef<ir::Stmt> code);
/// How far code moves the pointer where its guards hold.
ir::Shift usualShift(llvm::ArrayRef<ir::Stmt> code);

/// Code as arithmetic, from cells that are as given. The track's condition rules out the arms that
/// have input, output or a loop of unknown length, or that do not meet the others.
std::optional<Track> followCode(llvm::ArrayRef<ir::Stmt> code, Track start);
/// The same for one trip, whose tested cell is not zero.
std::optional<Track> followTrip(const ir::Loop& loop, ir::Width width);

} // namespace bfaot::passes
