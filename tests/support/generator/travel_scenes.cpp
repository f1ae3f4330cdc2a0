// Scenes in which cells travel: a counter that carries an index along an array, and block moves.
#include "tests/support/generator/branches.h"
#include "tests/support/generator/roles.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace bfaot::test {
namespace {

/// Moves cells by a distance, the foremost first so that none lands on another.
std::string carry(std::vector<int> cells, int distance, bool clearsFirst, Random& random) {
  std::ranges::sort(cells, [&](int a, int b) { return distance > 0 ? a > b : a < b; });
  std::string code;
  for (const int cell : cells)
    code += at(cell + distance, clearsFirst ? "[-]" : "") + transfer(cell, cell + distance, random);
  return code;
}

enum class WayBack : std::uint8_t { None, ByCounter, OverMarks };

/// Either each record has lanes for the travellers, or the data is dense and the travellers form
/// a head that shifts each element behind itself. The array's first record is at offset 0.
class ArrayComposer {
public:
  explicit ArrayComposer(Random& random)
      : random(random), slow(random.oneIn(16)), hasHead(!slow && random.oneIn(3)),
        clearsFirst(random.oneIn(4)) {
    using enum WayBack;
    wayBack = hasHead ? random.pick({None, ByCounter, ByCounter, ByCounter})
                      : random.pick({None, ByCounter, ByCounter, OverMarks, OverMarks});
    if (hasHead)
      layOutHead();
    else
      layOutLanes();
    length = slow ? random.pick({127, 128, 254, 255, 255, 256, 257}) : pickLength(random, stride);
  }

  Scene compose() {
    fillTape();
    scene.slow = slow;
    scene.cells[counter] = slow ? length : random.pick({0, length, length, pickIndex()});
    scene.code = access();
    if (slow || wayBack == WayBack::None)
      return scene;
    if (random.oneIn(2))
      addAccessFromRegister();
    if (random.oneIn(3))
      repeatOverIndexes();
    return scene;
  }

private:
  int pickIndex() { return random.between(0, length); }
  int pickCargoCount() { return slow ? random.between(0, 1) : random.pick({0, 1, 1, 1, 2, 3, 6}); }

  /// Takes the travellers' offsets from the back of the list.
  void assignTravellers(std::vector<int>& free, int cargoCount) {
    const auto take = [&] {
      const int offset = free.back();
      free.pop_back();
      return offset;
    };
    counter = take();
    if (wayBack == WayBack::ByCounter)
      returnCounter = take();
    std::generate_n(std::back_inserter(cargo), cargoCount, take);
  }

  int travellerCount(int cargoCount) const {
    return 1 + cargoCount + (wayBack == WayBack::ByCounter ? 1 : 0);
  }

  void layOutLanes() {
    const int cargoCount = pickCargoCount();
    const bool hasData = !random.oneIn(slow ? 2 : 8);
    const bool hasMarkLane = !slow && random.oneIn(2);
    const int fields = travellerCount(cargoCount) + (hasData ? 1 : 0) + (hasMarkLane ? 1 : 0);
    stride = slow ? fields : pickStride(random, fields);
    std::vector<int> free(std::min(stride, fields + 2));
    std::iota(free.begin(), free.end(), 0);
    random.shuffle(free);
    assignTravellers(free, cargoCount);
    // Without lanes of their own, the data and the marks share the counter's.
    data = {hasData ? free.front() : counter};
    mark = hasMarkLane ? free.back() : counter;
    // A stride below the width of a record makes travellers land in one another's lanes.
    if (!slow && random.oneIn(8))
      stride = random.between(1, fields);
  }

  /// From the left: a gap of one element, the travellers, the elements.
  void layOutHead() {
    const int cargoCount = pickCargoCount();
    stride = random.pick({1, 1, 1, 2, 2, 3, 4, random.between(5, 8)});
    headSize = travellerCount(cargoCount);
    std::vector<int> free(headSize);
    std::iota(free.begin(), free.end(), stride);
    random.shuffle(free);
    assignTravellers(free, cargoCount);
    data.resize(stride);
    std::iota(data.begin(), data.end(), stride + headSize);
  }

  std::vector<int> travellers(bool withCargo) const {
    std::vector<int> cells = withCargo ? cargo : std::vector<int>();
    if (wayBack == WayBack::ByCounter)
      cells.push_back(returnCounter);
    return cells;
  }

  void fillTape() {
    std::vector<int> lanes = travellers(true);
    lanes.insert(lanes.end(), {counter, mark});
    for (int record = -1; record <= length + 1; ++record)
      for (const int offset : lanes)
        scene.cells[record * stride + offset] = 0;
    if (data.front() != counter)
      for (int record = 0; record <= length; ++record)
        for (const int offset : data)
          scene.cells[record * stride + offset] = valueFor('s', random);
    for (const int offset : cargo)
      scene.cells[offset] = valueFor(slow || !random.oneIn(6) ? 's' : 'n', random);
    if (wayBack == WayBack::ByCounter && random.oneIn(10))
      scene.cells[returnCounter] = random.pick({1, 2, -1, -2});
  }

  /// What the walk does to a record that it passes.
  std::string pass() {
    if (data.front() == counter || !random.oneIn(4))
      return "";
    if (cargo.empty())
      return spell("a{[-]|[-]#|#|.}", {{data.front()}}, random);
    // The counter's next place is free for a swap, unless a head has data there.
    const Layout layout = {{data.front(), cargo.front(), hasHead ? 0 : counter + stride}};
    return spell("{a[-]#|a[-b+a]|b#|a[-c+a]b[-a+b]c[-b+c]|a[-]b[-a+c+b]c[-b+c]}", layout, random);
  }

  std::string walkOut(bool withCargo) {
    std::vector<int> cells = travellers(withCargo);
    cells.push_back(counter);
    std::string before = pass();
    std::string after;
    (random.oneIn(2) ? before : after) += at(counter, random.oneIn(16) ? "--" : "-");
    if (wayBack == WayBack::ByCounter)
      (random.oneIn(2) ? before : after) += at(returnCounter, "+");
    if (!hasHead && (wayBack == WayBack::OverMarks || random.oneIn(6)))
      after += at(mark - stride, random.pick({"+", "+", "+", "[-]+", "++"}));
    if (hasHead)
      before += carry(data, -stride - headSize, false, random);
    return loopAt(counter,
                  before + carry(cells, stride, clearsFirst, random) + moveBy(stride) + after);
  }

  std::string walkBack(bool withCargo) {
    if (wayBack == WayBack::None)
      return "";
    std::string step = carry(travellers(withCargo), -stride, clearsFirst, random) + moveBy(-stride);
    if (wayBack == WayBack::OverMarks)
      return loopAt(mark - stride, at(mark - stride, random.pick({"-", "-", "[-]"})) + step);
    if (hasHead) {
      std::vector<int> behind(stride);
      std::iota(behind.begin(), behind.end(), 0);
      step += carry(behind, stride + headSize, false, random);
    }
    const std::string count = at(returnCounter, "-");
    return loopAt(returnCounter, random.oneIn(2) ? count + step : step + count);
  }

  std::string access() {
    if (cargo.empty()) {
      const std::string out = walkOut(false);
      return out + spell("a{#|.|[-]|[-]#|}", {{data.front()}}, random) + walkBack(false);
    }
    const bool loads = random.oneIn(2);
    // A load need not take its empty cargo out, nor a store bring it back.
    const bool bothWays = hasHead || random.oneIn(3);
    std::string code;
    if (loads && !bothWays)
      for (const int offset : cargo)
        code += at(offset, ".[-]");
    code += walkOut(!loads || bothWays);
    const std::string_view sketch =
        loads ? "{a[-b+c+a]c[-a+c]|a[-c+a]c[-a+b+c]|a[-b+a]}" : "{a[-]|a[-]|}b[-a+b]";
    for (const auto [index, offset] : llvm::enumerate(cargo))
      code += spell(sketch, {{data[index % data.size()], offset, counter}}, random);
    return code + walkBack(loads || bothWays);
  }

  /// Registers lie before the record that ends the walk back.
  int registerAt(int number) const { return -stride - 1 - number; }

  void addAccessFromRegister() {
    scene.cells[registerAt(0)] = pickIndex();
    scene.code += transfer(registerAt(0), counter, random) + access();
  }

  void repeatOverIndexes() {
    scene.cells[counter] = 0;
    scene.cells[registerAt(1)] = std::min(length, 6);
    scene.cells[registerAt(2)] = 0;
    scene.code =
        spell("a[{-a[-b+c+a]c[-a+c]*|[-b+c+a]c[-a+c]*a-}a]",
              {{registerAt(1), counter, registerAt(2)}}, random, [&] { return scene.code; });
  }

  Random& random;
  bool slow;
  bool hasHead;
  bool clearsFirst;
  WayBack wayBack;
  int stride = 1;
  int length = 0;
  int headSize = 0;
  int counter = 0;
  int returnCounter = 0;
  int mark = 0;
  std::vector<int> cargo;
  std::vector<int> data;
  Scene scene;
};

/// The high digit takes long steps and the low one short steps, each leaving marks in its lane.
Scene composePagedIndex(Random& random) {
  constexpr int high = 0;
  constexpr int low = 1;
  constexpr int cargo = 2;
  constexpr int data = 3;
  const int stride = random.between(4, 7);
  const int radix = random.pick({2, 3, 4, 16});
  const int page = stride * radix + random.pick({0, 0, stride});
  const int pages = random.between(0, 3);
  const int records = random.between(0, radix - 1);
  Scene scene;
  scene.cells = {{-page, 0}, {high, pages}, {low, records}, {cargo, valueFor('s', random)}};
  scene.cells[pages * page + records * stride + data] = valueFor('s', random);
  const auto out = [&](int digit, const std::vector<int>& cells, int step) {
    return loopAt(digit, at(digit, "-") + carry(cells, step, false, random) + at(digit, "+") +
                             moveBy(step));
  };
  const auto back = [&](int digit, int step) {
    return loopAt(digit - step,
                  at(digit - step, "-") + carry({cargo}, -step, false, random) + moveBy(-step));
  };
  scene.code = out(high, {high, low, cargo}, page);
  scene.code += out(low, {low, cargo}, stride);
  scene.code += spell("{a[-]b[-a+b]|a[-b+c+a]c[-a+c]}", {{data, cargo, low}}, random);
  scene.code += back(low, stride);
  scene.code += back(high, page);
  return scene;
}

/// One step for each unit of a two-digit number, which borrows when the low digit runs out.
Scene composeBorrowingIndex(Random& random, unsigned bits) {
  // a b c: the low digit and its scratch, d e f: the high one, g: whether to go on, h: data.
  const bool borrowsByWrap = bits == 8 && random.oneIn(3);
  const bool splits = borrowsByWrap || random.oneIn(2);
  const int radix = borrowsByWrap ? 256 : random.pick({2, 4, 10});
  const int low = random.between(0, std::min(radix - 1, 9));
  const int high = random.between(0, borrowsByWrap ? 1 : 2);
  const int stride = random.pick({8, 8, 9, 12});
  Scene scene;
  scene.slow = borrowsByWrap && high > 0;
  scene.cells = {{-stride, 0}, {0, low}, {3, high}, {(high * radix + low) * stride + 7, 1}};

  const Layout record = lineLayout(8, 1);
  const std::string test = "g+" + ifZero(0, ifZero(3, "g-", splits), splits);
  const std::string borrow = ifZero(0, "d-a" + add(radix % 256), splits);
  const bool marks = random.oneIn(2);
  std::string step = spell((marks ? "" : "g-") + borrow + "a-", record, random);
  step += carry({0, 3}, stride, random.oneIn(4), random) + moveBy(stride);
  scene.code = spell(test, record, random);
  scene.code += loopAt(6, step + scene.code) + at(7, "+");
  if (marks)
    scene.code += loopAt(6 - stride, at(6 - stride, "-") + moveBy(-stride));
  return scene;
}

} // namespace

Scene composeArrayAccess(Random& random) {
  return ArrayComposer(random).compose();
}

Scene composeWideIndex(Random& random, unsigned bits) {
  return random.oneIn(2) ? composePagedIndex(random) : composeBorrowingIndex(random, bits);
}

Scene composeBlockMove(Random& random) {
  const int stride = pickStride(random, 1);
  const int length = pickLength(random, stride);
  const int records = stride >= 64 ? 1 : random.pick({1, 1, 1, 2, random.between(1, 8)});
  const int distance = random.oneIn(4) ? random.between(1, 8) : records * stride;
  std::vector<int> fields(random.between(1, std::min(stride, 3)));
  std::iota(fields.begin(), fields.end(), 0);
  Scene scene;
  scene.cells = {{-distance - stride, 0}, {-distance, 0}, {length * stride + distance, 0}};
  for (int record = 0; record < length; ++record)
    for (const int field : fields)
      scene.cells[record * stride + field] = valueFor(field == 0 ? 'f' : 's', random);

  const bool clearsFirst = random.oneIn(4);
  const auto shift = [&](int by, int step) {
    return loopAt(0, carry(fields, by, clearsFirst, random) + moveBy(step));
  };
  switch (random.between(0, 3)) {
  case 0:
    scene.code = shift(-distance, stride);
    break;
  case 1:
    // Opens a gap and closes it again, as an insertion and a removal do.
    scene.code = shift(-distance, stride) + moveBy(-distance - stride);
    scene.code += shift(distance, -stride);
    break;
  case 2:
    scene.code = loopAt(0, moveBy(stride)) + moveBy(-stride) + shift(distance, -stride);
    break;
  default:
    // A queue, which creeps along as its first record goes to the end.
    scene.code = spell("[{>[>]>+<<[<]|>[>]+[<]}>-]", {{0}, stride}, random);
    scene.code += moveBy(stride) + shift(-distance, stride);
  }
  return scene;
}

} // namespace bfaot::test
