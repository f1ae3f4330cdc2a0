// Whole programs over one array of records, whose scratch lanes stay blank until something rare
// and late spoils them. They start on the blank tape, so the compiler can know their lanes.
#include "tests/support/generator/generator.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"

namespace bfaot::test {
namespace {

/// The fields of a record. The last two are scratch.
enum Field : std::uint8_t { Marker, Datum, Scratch, Spare };

/// The registers lie before cell 0, which holds what each trip has read.
constexpr int indexCell = -1;
constexpr int copyCell = -2;
/// Its flag and a zero follow it.
constexpr int fuseCell = -5;

/// All code starts at cell 0 and means to come back to it. A blank record lies before the first.
class ArrayProgram {
public:
  ArrayProgram(Random& random, unsigned bits)
      : random(random), bits(bits), stride(random.pick({4, 4, 5, 6, 8, 11})), first(2 * stride) {}

  Case make() {
    const int trips = random.oneIn(10) ? 1000 : random.between(1, 12);
    const int records = random.between(0, trips > 100 ? 2 : 6);
    Case result{moveBy(first) + ",[>,<" + moveBy(stride) + ",]" + back()};
    for (int record = 0; record < records; ++record)
      result.input += {'\1', static_cast<char>(random.between(0, 3))};
    result.input += '\0';

    // Here a dirty cell is still the only one of its lane.
    if (random.oneIn(2))
      result.source += carry();
    const int late = random.pick({trips, trips, trips - 1, random.between(1, trips)});
    const bool hasFuse = late < 250 && random.oneIn(2);
    result.source += at(fuseCell, add(hasFuse ? late : 0)) + ",[" + at(indexCell, ",");
    result.source += hasFuse ? whenFuseEnds(accident()) : "-[[-]" + accident() + "]";
    for (int count = random.between(1, trips > 100 ? 2 : 4); count > 0; --count)
      result.source += access();
    result.source += ",]";
    for (int trip = 1; trip <= trips; ++trip)
      result.input += {trip == late ? '\2' : '\1', static_cast<char>(random.between(0, 4))};
    result.input += '\0';

    result.source += access();
    for (int cell = 0; cell < (records + 7) * stride; ++cell)
      result.source += ".>";
    return result;
  }

private:
  std::string back() const {
    return moveBy(-stride) + "[" + moveBy(-stride) + "]" + moveBy(-stride);
  }
  std::string atEnd(const std::string& code) const {
    return moveBy(first) + "[" + moveBy(stride) + "]" + code + back();
  }
  std::string atEach(const std::string& code) const {
    return moveBy(first) + "[" + code + moveBy(stride) + "]" + back();
  }

  /// A counter walks along the scratch lane, and leaves a trail there that leads back.
  std::string atIndex(const std::string& code, int step, int bias = 0) {
    const int start = first + Scratch;
    return spell("a[-b+c+a]c[-a+c]", {{indexCell, start, copyCell}}, random) + moveBy(start) +
           add(bias) + "[-" + transfer(0, step, random) + "+" + moveBy(step) + "]" +
           at(-Scratch, code) + moveBy(-step) + "[-" + moveBy(-step) + "]" + moveBy(step - start);
  }

  /// The pointer forks, and joins again only if the flag's cell and the next one are blank.
  static std::string ifZero(int tested, const std::string& code) {
    return at(tested, ">+<[>-]>[-" + at(-tested - 1, code) + ">]<<");
  }
  static std::string whenFuseEnds(const std::string& code) {
    return "[-]" + at(fuseCell, "-") + ifZero(fuseCell, code);
  }

  /// Code for one record, which leaves its scratch cells as blank as it finds them.
  std::string work() {
    switch (random.between(0, 5)) {
    case 0:
      return at(Datum, random.pick({"+", ".", "+.", "[-]"}));
    case 1:
      return at(random.pick({Scratch, Spare}), random.pick({"[.[-]]", "."}));
    case 2:
      return spell("a[-b+c+a]b[-a+b]c.[-]", {{Datum, Scratch, Spare}}, random);
    case 3:
      return at(Scratch, "+.-");
    case 4:
      return spell("a[-b+a]b[-a+b]", {{Datum, random.pick({int{Spare}, Spare + stride})}}, random);
    default:
      return ifZero(Datum, at(Datum, random.pick({".", "+"})));
    }
  }

  /// Takes one or two scratch cells along the markers, out or back, and shows them at the far end.
  std::string carry() {
    const int step = random.pick({stride, -stride});
    const int cell = random.pick({Scratch, Spare});
    // Within a lane, the cell in front must move first.
    const auto cells = random.pick<std::vector<int>>(
        {{cell}, {cell}, {cell - step}, {Scratch, Spare}, {cell, cell - step}});
    std::string load;
    std::string trip;
    std::string show;
    for (const int from : cells) {
      const int to = from + step;
      const int spare = from + (cell == Scratch ? 1 : -1);
      load += at(from, add(random.between(0, 3)));
      show += at(from, ".[-]");
      trip += random.oneIn(4) ? at(to, "[-]") : "";
      trip += cells.size() == 1 && random.oneIn(3)
                  ? transfer(from, spare, random) + transfer(spare, to, random)
                  : transfer(from, to, random);
    }
    if (random.oneIn(2))
      load += at(random.pick(cells) + (step * random.pick({1, 2, 2, 3})), "+");
    const std::string walk = load + "[" + trip + moveBy(step) + "]" + show;
    if (step > 0)
      return moveBy(first) + walk + back();
    return moveBy(first) + "[" + moveBy(stride) + "]" + moveBy(step) + walk + moveBy(step);
  }

  std::string access() {
    switch (random.between(0, 7)) {
    case 0:
      return atEnd(work());
    case 1:
      return atEach(work());
    case 2:
      return at(first + (stride * random.between(0, 3)), work());
    case 3:
      return ifZero(fuseCell - 3, random.oneIn(2) ? "." : atEnd(work()));
    case 4:
      return carry();
    default:
      return atIndex(work(), stride);
    }
  }

  std::string accident() {
    const std::string soil = at(random.pick({Scratch, Scratch, Spare}), "+");
    switch (random.between(0, 8)) {
    case 0:
      return atEnd(soil);
    case 1:
      return atEach(soil);
    case 2:
      return at(stride * random.between(1, 5), soil);
    case 3:
      return atIndex(at(stride, soil), stride);
    case 4:
      return atIndex(at(Datum, "+"), stride + random.pick({1, -1, stride}));
    case 5:
      // An index of 0 wraps, and reaches a record that no other does.
      return atIndex(at(stride, soil), stride, bits == 8 ? -1 : 3);
    case 6:
      return at(random.pick({fuseCell - 2, fuseCell - 1, copyCell}), "+");
    case 7:
      return atEnd("+");
    default:
      return work();
    }
  }

  Random& random;
  unsigned bits;
  int stride;
  int first;
};

} // namespace

Case generateLaneCase(std::uint64_t seed) {
  Random random(seed);
  const unsigned bits = random.pick({8U, 8U, 16U, 32U, 64U});
  Case result = ArrayProgram(random, bits).make();
  result.dialect = {bits, Eof::Zero};
  if (random.oneIn(2)) {
    result.source = exchanged(result.source, '<', '>');
  } else if (random.oneIn(3)) {
    result.source = moveBy(10) + result.source;
    result.dialect.tapeSize = random.pick({30000, random.between(20, 120)});
  }
  return result;
}

} // namespace bfaot::test
