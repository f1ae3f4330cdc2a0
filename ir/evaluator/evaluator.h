// Runs IR quickly, and can be paused. It stops before whatever it cannot do exactly as compiled
// code would: a fault, input that is no number, or a cell that is very far away.
#pragma once

#include "ir/evaluator/flattener.h"
#include "ir/evaluator/tape.h"
#include "runtime/portable/decode.h"

#include <string_view>

namespace bfaot::ir {

/// A run's input and output. These have no input, and forget the output.
class Streams {
public:
  virtual ~Streams() = default;

  /// Or else the run stops before it reads.
  virtual bool mayRead() { return true; }
  /// -1 at the end.
  virtual int nextByte() { return -1; }
  /// Whether nextByte() would not wait.
  virtual bool isReady() { return true; }
  /// The byte that was read last.
  virtual void putBack() {}
  /// If it takes none of them, the run stops.
  virtual bool write(std::string_view /*bytes*/) { return true; }
};

class TextInput : public Streams {
public:
  /// Unless the text `isAll` of the input, the run stops at its end.
  TextInput(std::string_view text, bool isAll) : text(text), isAll(isAll) {}

  bool mayRead() override { return isAll || next < text.size(); }
  int nextByte() override {
    return next < text.size() ? static_cast<unsigned char>(text[next++]) : -1;
  }
  void putBack() override { --next; }

private:
  std::string_view text;
  bool isAll;
  std::size_t next = 0;
};

/// The program must not change while this is in use. Dump, Tally and the Machine's limits do
/// nothing here.
class Evaluator {
public:
  using Options = evaluator::Options;
  using Point = evaluator::Point;
  enum class Status : std::uint8_t { Paused, Stopped, Finished };

  Evaluator(const Program& program, Streams& streams, Options options = {});

  /// Goes on for up to this many more steps, and any that were left over. A step is a statement or
  /// a node of its expressions, and a block's steps are taken as it is entered. Only a paused run
  /// can go on.
  Status run(std::uint64_t steps);
  evaluator::Entries entries() const { return flattener.entries(); }

  /// These need Options::marks.
  std::uint64_t pointsReached() const { return registers.pointsReached; }
  void stopAtPoint(std::uint64_t number) { registers.mostPoints = number; }
  /// Where the run stands, unless that is no point.
  std::optional<Point> point() const;
  /// At a point.
  Offset pointer() const { return position() + registers.lastPoint->a; }
  /// Every cell that is not zero, after the number of the first.
  std::pair<Offset, std::vector<Value>> cells() const;

private:
  Offset position() const;
  bool widenTo(Offset cell);
  bool flattenWanted();

  bool carryOut(const Stmt& stmt, Offset shift);
  bool read(Offset cell);
  bool write(Value value);
  bool scan(const Scan& scan, Offset shift);
  bool store(const Data& data, Offset pointer);
  bool turn(const Turn& turn, Offset pointer);

  const Program& program;
  Streams& streams;
  Decoder decoder;
  evaluator::Tape tape;
  evaluator::Flattener flattener;
  evaluator::Registers registers;
};

} // namespace bfaot::ir
