// Follows each block once, tracking what is known of the cells near the pointer.
#include "compiler/frontend/flow_warnings.h"

#include "compiler/frontend/warnings.h"
#include "ir/text/printer.h"

#include <fmt/core.h>

#include <bit>
#include <map>

namespace bfaot::frontend {
namespace {

using ir::EofRule;
using ir::Offset;

constexpr std::array eofRules = {EofRule::Unchanged, EofRule::Zero, EofRule::MinusOne};
/// Past this, a block forgets what it knows, which bounds the memory that it takes.
constexpr std::size_t maxTrackedCells = 4096;

/// What is known of a cell: nothing, that it is `value`, or that it has grown by `value` since the
/// block began.
struct Fact {
  enum class Kind : std::uint8_t { Unknown, Constant, Grown };

  Kind kind = Kind::Unknown;
  ir::Value value = 0;

  bool isZero() const { return kind == Kind::Constant && value == 0; }
  bool isNonZero() const { return kind == Kind::Constant && value != 0; }
};

struct CellFacts {
  Fact always;
  /// If input had ended before the block began; one for each rule.
  std::array<Fact, eofRules.size()> atEof;
  /// Whether a command of the block itself has changed it.
  bool written = false;

  explicit CellFacts(Fact fact = {}) : always(fact), atEof{fact, fact, fact} {}
  Fact& under(EofRule rule) { return atEof[static_cast<std::size_t>(rule)]; }
};

/// From `first` to `last`; empty by default.
struct Range {
  Offset first = INT64_MAX;
  Offset last = INT64_MIN;

  bool empty() const { return first > last; }
  bool contains(Offset at) const { return first <= at && at <= last; }
  void cover(Range other) { *this = {std::min(first, other.first), std::max(last, other.last)}; }
};

/// The cells as one block sees them, counted from where the pointer stood as it began.
struct Tape {
  /// Holds for the cells that the block has not changed.
  Fact untouched;
  /// The place on the real tape where the block begins, if it is certain to run and to begin there.
  std::optional<Offset> origin;
  Offset pointer = 0;
  /// Whether a loop has moved the pointer by an unknown distance.
  bool lost = false;
  Range changed = {};
  /// What inner loops may have changed, and what has been forgotten.
  Range blurred = {};
  std::map<Offset, CellFacts> cells = {};

  CellFacts& current() {
    return cells.try_emplace(pointer, lost || blurred.contains(pointer) ? Fact{} : untouched)
        .first->second;
  }
  CellFacts& changeCurrent() {
    changed.cover({pointer, pointer});
    CellFacts& cell = current();
    cell.written = true;
    return cell;
  }

  void move(Offset distance) {
    pointer += distance;
    if (cells.size() > maxTrackedCells) {
      blurred.cover({cells.begin()->first, cells.rbegin()->first});
      cells.clear();
    }
  }

  /// Only the cells near `focus` are kept exactly. The pointer has not moved yet.
  void store(const ir::Data& data, Offset focus) {
    const Range range = {data.offset, data.offset + std::ssize(data.values) - 1};
    changed.cover(range);
    blurred.cover(range);
    constexpr Offset radius = maxTrackedCells / 4;
    for (Offset at = focus - radius; at <= focus + radius; ++at) {
      CellFacts& cell = cells.try_emplace(at, untouched).first->second;
      if (range.contains(at)) {
        cell = CellFacts({Fact::Kind::Constant, data.values[at - range.first]});
        cell.written = true;
      }
    }
  }

  /// Whether each trip of a loop that starts here ends on a cell that nothing has changed before.
  bool keepsReachingZeros(const Tape& body) const {
    if (!untouched.isZero() || lost || body.lost || body.pointer == 0)
      return false;
    return body.pointer > 0 ? changed.last <= pointer && body.changed.last <= body.pointer
                            : changed.first >= pointer && body.changed.first >= body.pointer;
  }

  void losePointer() {
    lost = true;
    origin.reset();
    cells.clear();
  }

  void passOverLoop(const Tape& body) {
    if (body.lost || body.pointer != 0) {
      losePointer();
    } else if (!body.changed.empty()) {
      const Range range = {pointer + body.changed.first, pointer + body.changed.last};
      cells.erase(cells.lower_bound(range.first), cells.upper_bound(range.last));
      changed.cover(range);
      blurred.cover(range);
    }
    current() = CellFacts({Fact::Kind::Constant, 0});
  }
};

/// Data stands only at the start of the program.
Offset pointerAfterData(const ir::Block& block) {
  const auto next = std::ranges::find_if_not(block, &ir::Stmt::is<ir::Data>);
  return next != block.end() && next->is<ir::Move>() ? next->as<ir::Move>()->distance : 0;
}

/// The call of a shared loop stands behind that loop's test.
bool isCall(const ir::Stmt& stmt) {
  const auto* test = stmt.as<ir::If>();
  return test != nullptr ? llvm::any_of(test->then, isCall) : stmt.is<ir::Call>();
}

class Follower {
public:
  Follower(const ir::Machine& machine, WordTest holdsWords)
      : machine(machine), holdsWords(holdsWords) {}

  FlowFindings take() { return std::move(findings); }

  void follow(const ir::Block& block, Tape& tape) {
    const Offset focus = pointerAfterData(block);
    for (const ir::Stmt& stmt : block) {
      if (const auto* move = stmt.as<ir::Move>())
        tape.move(move->distance);
      else if (const auto* assign = stmt.as<ir::Assign>())
        add(tape.changeCurrent(), assign->stores.front().value.number());
      else if (stmt.is<ir::Read>())
        read(tape.changeCurrent());
      else if (stmt.is<ir::Check>())
        check(tape, stmt.span.first);
      else if (const auto* loop = stmt.as<ir::Loop>())
        followLoop(loop->body, tape, stmt.span);
      else if (const auto* data = stmt.as<ir::Data>())
        tape.store(*data, focus);
      else if (isCall(stmt))
        tape.losePointer();
    }
  }

private:
  void add(CellFacts& cell, ir::Value amount) const {
    cell.always.value = machine.width.wrap(cell.always.value + amount);
    for (Fact& fact : cell.atEof)
      fact.value = machine.width.wrap(fact.value + amount);
  }

  void read(CellFacts& cell) const {
    cell.always = {};
    cell.under(EofRule::Zero) = {Fact::Kind::Constant, 0};
    cell.under(EofRule::MinusOne) = {Fact::Kind::Constant, machine.width.max()};
  }

  void check(const Tape& tape, ir::Position position) {
    if (!machine.tapeSize || !tape.origin || stopped)
      return;
    const Offset cell = *tape.origin + tape.pointer;
    if (cell >= 0 && static_cast<std::uint64_t>(cell) < *machine.tapeSize)
      return;
    stopped = true;
    warn(offTapeWarning, {position, position},
         fmt::format("cell {} is outside the tape, which has the cells 0 to {}", cell,
                     *machine.tapeSize - 1),
         cell < 0 ? "the default tape, without --tape-size, has cells left of the start"
                  : "the program stops here; it needs a larger --tape-size");
  }

  void followLoop(const ir::Block& block, Tape& tape, ir::Span span) {
    const Fact entry = tape.current().always;
    if (entry.isZero()) {
      findings.commentLoops.push_back(span);
      return;
    }
    const bool entered = entry.isNonZero() && tape.origin;
    Tape body = {{Fact::Kind::Grown, 0},
                 entered ? std::optional(*tape.origin + tape.pointer) : std::nullopt};
    const std::size_t earlierWarnings = findings.warnings.size();
    const std::size_t earlierComments = findings.commentLoops.size();
    follow(block, body);

    CellFacts last = body.current();
    // A read that leaves such a cell unchanged leaves a zero.
    if (Fact& unchanged = last.under(EofRule::Unchanged); unchanged.kind == Fact::Kind::Grown &&
                                                          last.always.kind == Fact::Kind::Unknown &&
                                                          tape.keepsReachingZeros(body))
      unchanged.kind = Fact::Kind::Constant;
    const auto repeats = [&](Fact fact) {
      return fact.isNonZero() ||
             (fact.kind == Fact::Kind::Grown && body.pointer == 0 && fact.value == 0);
    };
    if (repeats(last.under(machine.eof)) && isOnlyARemark(block, tape, span)) {
      findings.warnings.resize(earlierWarnings);
      findings.commentLoops.resize(earlierComments);
      findings.commentLoops.push_back(span);
    } else if (repeats(last.always) || (body.pointer == 0 && !machine.overflowIsError &&
                                        stepsOverZero(entry, last.always))) {
      stopped = stopped || entered;
      warn(endlessLoopWarning, span, "this loop cannot end once it is entered",
           whyEndless(last.always));
    } else if (repeats(last.under(machine.eof))) {
      warn(eofLoopWarning, span,
           fmt::format("this loop cannot end at end of input with --eof={}",
                       ir::toString(machine.eof)),
           suggestRule(last));
    }
    tape.passOverLoop(body);
  }

  /// Prose on a cell that no command nearby has set, or `[]` on a cell that cannot be traced: the
  /// author knows that it is zero, and says so.
  bool isOnlyARemark(const ir::Block& block, Tape& tape, ir::Span span) const {
    return !tape.current().written && ((block.empty() && tape.lost) || holdsWords(span));
  }

  /// Adding a multiple of 2^k never changes the low k bits.
  static bool stepsOverZero(Fact entry, Fact afterTrip) {
    return entry.isNonZero() && afterTrip.kind == Fact::Kind::Grown &&
           std::countr_zero(entry.value) < std::countr_zero(afterTrip.value);
  }

  std::string whyEndless(Fact afterTrip) const {
    if (afterTrip.kind == Fact::Kind::Constant)
      return fmt::format("every trip ends on a cell that holds {}",
                         ir::valueToString(afterTrip.value, machine.width));
    if (afterTrip.value == 0)
      return "every trip leaves the cell that the loop tests as it was";
    return fmt::format("steps of {} from the cell's first value never land on zero",
                       machine.width.toSigned(afterTrip.value));
  }

  static std::string suggestRule(CellFacts last) {
    for (const EofRule rule : {EofRule::Zero, EofRule::MinusOne, EofRule::Unchanged})
      if (last.under(rule).isZero())
        return fmt::format("the program seems to expect --eof={}", ir::toString(rule));
    return "it ends only on a certain byte, so it hangs on input that lacks that byte";
  }

  void warn(std::string_view name, ir::Span span, std::string text, std::string hint) {
    findings.warnings.push_back(
        {Severity::Warning, span.first, std::move(text), std::move(hint), name, span.last});
  }

  ir::Machine machine;
  WordTest holdsWords;
  FlowFindings findings;
  /// Whether the program is certain not to get as far as the statement being followed.
  bool stopped = false;
};

} // namespace

FlowFindings followFlow(const ir::Program& program, WordTest holdsWords) {
  Follower follower(program.machine, holdsWords);
  Tape tape = {{Fact::Kind::Constant, 0}, 0};
  follower.follow(program.body, tape);
  for (const ir::Block& routine : program.routines()) {
    Tape anywhere = {{}, std::nullopt};
    anywhere.losePointer();
    follower.follow(routine, anywhere);
  }
  FlowFindings findings = follower.take();
  // Routines are followed after the code that calls them.
  std::ranges::sort(findings.commentLoops, {}, &ir::Span::last);
  // On a ring, a loop may change the cell that it tests by way of another offset.
  if (program.machine.ringSize)
    findings.warnings.clear();
  return findings;
}

} // namespace bfaot::frontend
