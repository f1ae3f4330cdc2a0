// Scenes that find their way by scans: shuttles between the two ends of a trail, and stacks.
#include "tests/support/generator/roles.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"

#include <llvm/ADT/STLExtras.h>

#include <vector>

namespace bfaot::test {
namespace {

/// A part of a trail that one scan crosses.
struct Leg {
  /// From the end of the leg before to the start of this one.
  int gap;
  int stride;
  /// Whether its ends hold -1, so that the cells between may be zero.
  bool hasMarkers;

  std::string scan(int step) const {
    return hasMarkers ? "+[-" + moveBy(step) + "+]-" : "[" + moveBy(step) + "]";
  }
  std::string out() const { return moveBy(gap + stride) + scan(stride); }
  std::string back() const { return moveBy(-stride) + scan(-stride) + moveBy(-gap); }
};

/// The trail starts at offset 0, the near end. The counter is always by that end: for one at the
/// far end, the pointer starts from the other side.
class ShuttleComposer {
public:
  explicit ShuttleComposer(Random& random) : random(random) {
    for (int count = random.pick({1, 1, 1, 2, 2, 3}); count > 0; --count)
      addLeg();
    for (const int distance : {1, 2, 3}) {
      scene.cells.try_emplace(-distance, valueFor('s', random));
      scene.cells.try_emplace(farEnd + distance * legs.back().stride, 0);
    }
  }

  Scene compose() {
    const bool countsAtFarEnd = random.oneIn(3);
    if (countsAtFarEnd)
      scene.code = back();
    std::string shuttles = shuttle();
    for (int count = random.pick({0, 0, 1, 2}); count > 0; --count)
      shuttles += random.oneIn(2) ? shuttle() : fetch();
    if (random.oneIn(4)) {
      constexpr int rounds = -4;
      scene.cells[rounds] = random.between(1, 4);
      shuttles = loopAt(rounds, at(rounds, "-") + at(-1, "+++") + at(-2, "++") + shuttles);
    }
    scene.code += shuttles + (random.oneIn(3) ? out() + at(1, "+.") : "");
    if (countsAtFarEnd)
      startAtFarEnd();
    return scene;
  }

private:
  void addLeg() {
    Leg leg = {.gap = legs.empty() ? 0 : random.pick({0, 1, 1, 2, 3, 7}),
               .stride = pickStride(random, 1),
               .hasMarkers = random.oneIn(8)};
    // Back along another lane of the same records.
    if (!legs.empty() && legs.back().stride > 1 && random.oneIn(6))
      leg = {.gap = 1, .stride = -legs.back().stride, .hasMarkers = false};
    if (!legs.empty() && leg.gap == 0)
      leg.hasMarkers = legs.back().hasMarkers;
    const char role = leg.hasMarkers ? 's' : random.pick({'1', '1', 'f'});
    farEnd += leg.gap;
    scene.cells[farEnd] = leg.hasMarkers ? -1 : 0;
    for (int count = pickLength(random, std::abs(leg.stride)); count > 0; --count)
      scene.cells[farEnd += leg.stride] = valueFor(role, random);
    scene.cells[farEnd += leg.stride] = leg.hasMarkers ? -1 : 0;
    legs.push_back(leg);
  }

  std::string out() const {
    std::string code;
    for (const Leg& leg : legs)
      code += leg.out();
    return code;
  }

  std::string back() const {
    std::string code;
    for (const Leg& leg : llvm::reverse(legs))
      code += leg.back();
    return code;
  }

  /// A cell by an end of the trail, where `inward` is the stride from that end into the trail.
  int pickBeside(int inward) {
    const int outward = inward > 0 ? -1 : 1;
    if (random.oneIn(8))
      return inward * random.pick({0, 1, 1, 1, 2, -1});
    if (std::abs(inward) > 1 && random.oneIn(3))
      return inward + outward;
    return outward * random.between(1, 3);
  }

  std::string change(int offset) {
    return spell("{a+|a+|a+|a+|a#|a#|a-|a[-]#|a[-]|a+.|a[-b+a]+|a[b+a[-]]+}",
                 {{offset, offset + 1}}, random);
  }

  /// What happens at the far end. It leaves the pointer on that end, which may have moved.
  std::string farWork(int counter) {
    const int stride = legs.back().stride;
    std::string code;
    const bool resizes = !legs.back().hasMarkers && random.oneIn(3);
    for (int count = random.pick({1, 1, 2}) - (resizes ? 1 : 0); count > 0; --count)
      code += change(random.oneIn(16) ? counter - farEnd : pickBeside(-stride));
    if (resizes && random.oneIn(3))
      return code + moveBy(-stride) + random.pick({"-", "[-]", "[-]"});
    if (resizes)
      return code + random.pick({"+", "+", "[-]+", "++"}) + (random.oneIn(3) ? "" : moveBy(stride));
    return code;
  }

  /// Mostly the way out in reverse, but it may end somewhere else.
  std::string wayBack() {
    const int stride = legs.back().stride;
    switch (random.between(0, 23)) {
    case 0:
      return back() + moveBy(random.pick({1, -1, stride, -stride}));
    case 1:
      return moveBy(random.pick({1, -1, -stride})) + back();
    case 2:
      return Leg{legs.back().gap, 2 * stride, legs.back().hasMarkers}.back();
    default:
      return back();
    }
  }

  std::string shuttle() {
    const int counter = pickBeside(legs.front().stride);
    if (counter != 0 || random.oneIn(2))
      scene.cells[counter] = random.oneIn(8) ? valueFor('n', random) : random.between(0, 9);
    const std::string count = at(counter, random.oneIn(10) ? add(random.pick({-2, -3, 1})) : "-");
    std::string trip = out() + farWork(counter);
    trip += wayBack();
    if (random.oneIn(3))
      trip += change(pickBeside(legs.front().stride));
    // A counter in the lane that reaches zero before its last trip cuts the way back.
    const bool inLane = counter > 0 && counter % legs.front().stride == 0;
    return loopAt(counter, random.oneIn(inLane ? 6 : 2) ? count + trip : trip + count);
  }

  /// Brings a number from the far end.
  std::string fetch() {
    const int source = pickBeside(-legs.back().stride);
    scene.cells.try_emplace(farEnd + source, valueFor('s', random));
    const std::string trip = back() + change(pickBeside(legs.front().stride)) + out();
    const std::string count = at(source, "-");
    return out() + loopAt(source, random.oneIn(2) ? count + trip : trip + count) + back();
  }

  void startAtFarEnd() {
    std::map<int, int> shifted;
    for (const auto& [offset, value] : scene.cells)
      shifted[offset - farEnd] = value;
    scene.cells = std::move(shifted);
  }

  Random& random;
  std::vector<Leg> legs;
  int farEnd = 0;
  Scene scene;
};

/// In these sketches a is a record's mark and b its value. The record at offset 0 has no mark, and
/// c and d are registers before it.
struct StackOperation {
  int needs;
  int growth;
  std::string_view sketch;
};

const std::vector<StackOperation> stackOperations = {
    // Pushes.
    {0, 1, "a>[>]+[<]c[(c-;a>[>]<b+a[<])c]"},
    {0, 1, "c[(c-;a>[>]b+a<[<];{|d+})c]a>[>]+[<]"},
    {0, 1, "a>[>]+b{|[-]}#a[<]"},
    // Pops, and a look at the top.
    {1, -1, "a>[>]<b[(b-;a[<]c+a>[>]<)b]a[-]<[<]"},
    {1, -1, "a>[>]<[-]b[(b-;a<[<]d+a>[>])b]a<[<]"},
    {1, -1, "a>[>]<[-]b{.|}[-]a<[<]"},
    {1, 0, "a>[>]<b[->+<a[<]c+a>[>]<b]>[-<+>]a<[<]"},
    // Addition and duplication.
    {2, -1, "a>[>]<[-]b[-<+>]a<[<]"},
    {1, 1, "a>[>]<b[->+>+<<]>>[-<<+>>]<a+[<]"},
    // The marks count out an index, and are cleared after a load or a store.
    {0, 0, "c[(c-;a>[>]+[<])c]a>[>]b[(b-;a<[<]d+a>[>])b]a<[[-]<]"},
    {0, 0, "c[-a>[>]+[<]c]a>[>]b[-]a<[<]d[-a>[>]b+a<[<]d]a>[>]<[-<]"},
    {0, 0, "c[-a>[>]+[<]c]a>[>]b[(b-;a<[<](d+;e+)a>[>])b]a<[<]e[-a>[>]b+a<[<]e]a>[>]<[-<]"},
    {0, 0, "c[-a>[>]{+|+|++}[<]c]a>[>]b{#|[-d+b]|[-]}{a<|a<<|a<b#a}[-<]"},
    // The counter lies in the lane.
    {1, 0, "a>[>[>]+[<]>-]"},
    {1, 0, "a>[->[>]+[<]{|>}]"},
    {1, 0, "a>[>[>]<[-]<[<]>-]"},
};

} // namespace

Scene composeShuttle(Random& random) {
  return ShuttleComposer(random).compose();
}

Scene composeStack(Random& random) {
  const int stride = pickStride(random, 2);
  const int value = random.between(1, stride - 1) - (random.oneIn(3) ? stride : 0);
  const Layout layout = {{0, value, -stride - 1, -stride - 2, -stride - 3}, stride};
  int depth = random.oneIn(4) ? 0 : pickLength(random, stride);
  Scene scene;
  for (int record = 0; record <= depth + 2; ++record) {
    const bool used = record > 0 && record <= depth;
    scene.cells[record * stride] = used ? valueFor(random.oneIn(6) ? 'f' : '1', random) : 0;
    scene.cells[record * stride + value] = used ? valueFor('s', random) : 0;
  }
  for (const int offset : llvm::drop_begin(layout.offsets, 2))
    scene.cells[offset] = valueFor('s', random);

  std::string sketch;
  for (int wanted = random.between(1, 4); wanted > 0;) {
    const StackOperation operation = random.pick(stackOperations);
    if (depth < operation.needs && !random.oneIn(8))
      continue;
    sketch += "{||c#}";
    sketch += operation.sketch;
    depth += operation.growth;
    --wanted;
  }
  scene.code = spell(random.oneIn(3) ? "e[-c++" + sketch + "e]" : sketch, layout, random);
  return scene;
}

} // namespace bfaot::test
