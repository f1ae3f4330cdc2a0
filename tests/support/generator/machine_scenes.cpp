// Scenes of the shape that compilers give to jumps: a loop round tests of a program counter.
#include "tests/support/generator/branches.h"
#include "tests/support/generator/roles.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"

#include <fmt/format.h>
#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

#include <vector>

namespace bfaot::test {
namespace {

// Testable cells: the program counter, the jumps back that are left, and a condition.
constexpr int low = testableCell(0);
constexpr int high = testableCell(1);
constexpr int fuel = testableCell(2);
constexpr int condition = testableCell(3);
// Then u and v: the next block, w: whether to go on, x: a return address, y: a distance to jump,
// z: scratch, A and B: data, C: the zero before a trail.
constexpr std::string_view plainRoles = "0010b0ss0";
constexpr int trailStart = 28;

enum class Selection : std::uint8_t {
  /// Counts the program counter down past every block, so that it goes below zero.
  Chain,
  /// The same, but it stops at zero.
  GuardedChain,
  /// A chain whose blocks add to the program counter itself, so a jump ahead lands in this trip.
  RelativeChain,
  Ladder,
};

class MachineComposer {
public:
  MachineComposer(Random& random, unsigned bits)
      : random(random), blocks(random.pick({4, 4, 5, 6, 8, 12, random.between(4, 40)})),
        step(random.pick({1, 1, 4})), trailStride(random.between(1, 3)) {
    using enum Selection;
    selection = random.pick({Chain, Chain, GuardedChain, RelativeChain, Ladder, Ladder});
    // Copying a number below zero takes long.
    const bool mayCopy = selection == GuardedChain || (bits == 8 && blocks < 6);
    style = mayCopy && !random.oneIn(3)
                ? Branching::ByCopy
                : random.pick({Branching::SplitRight, Branching::SplitRight, Branching::SplitLeft,
                               Branching::SplitOnMinusOne, Branching::StepBack});
    const bool isRelative = selection == RelativeChain;
    pageSize = !isRelative && random.oneIn(3) ? random.between(2, 8) : blocks;
    hasRunFlag = !isRelative && random.oneIn(3);
    nextLow = isRelative ? cellName(low) : "u";
  }

  Scene compose() {
    Scene scene;
    const std::string roles = testableRoles("00sb") + std::string(plainRoles);
    for (const auto [offset, role] : llvm::enumerate(roles))
      scene.cells[static_cast<int>(offset)] = valueFor(role, random);
    const int trailLength = random.between(0, 5);
    for (int record = 1; record <= trailLength + 2; ++record)
      scene.cells[trailStart + record * trailStride] = record <= trailLength ? 1 : 0;
    const int entry = random.oneIn(2) ? 0 : random.between(0, blocks - 1);
    scene.cells[low] = random.oneIn(16) ? valueFor('n', random) : lowLabel(entry);
    scene.cells[high] = entry / pageSize;

    std::vector<std::string> pages;
    for (int first = 0; first < blocks; first += pageSize) {
      std::vector<std::string> bodies;
      for (int block = first; block < std::min(blocks, first + pageSize); ++block)
        bodies.push_back(work() + jump(block));
      pages.push_back(select(low, lowLabel(0), step, bodies));
    }
    std::string trip = pages.size() == 1 ? pages.front() : select(high, 0, 1, pages);
    if (pages.size() > 1)
      trip += fmt::format("{}[-]v[-{}+v]", cellName(low), cellName(high));
    if (selection != Selection::RelativeChain)
      trip += fmt::format("u[-{}+u]", cellName(low));
    scene.code = spell(fmt::format("{0}[{1}{0}]", hasRunFlag ? "w" : cellName(low), trip),
                       lineLayout(roles.size(), 1), random);
    return scene;
  }

private:
  /// Without a flag, a label of zero ends the loop.
  int lowLabel(int block) const {
    return block >= blocks ? 0 : (block % pageSize + (hasRunFlag ? 0 : 1)) * step;
  }

  /// Runs the body whose label the cell holds. All but a relative chain leave the cell zero.
  std::string select(int cell, int firstLabel, int spacing, llvm::ArrayRef<std::string> bodies) {
    const std::string name = cellName(cell);
    const std::string down = name + add(-spacing);
    std::string sketch;
    if (selection == Selection::Ladder) {
      const std::string flag = cellName(cell + 1);
      sketch = fmt::format("[[-]{}-{}]", flag, name);
      for (const auto [index, body] : llvm::enumerate(llvm::reverse(bodies))) {
        sketch += fmt::format("{0}[-{1}{0}]{2}", flag, body, name);
        if (index + 1 < bodies.size())
          sketch = fmt::format("[{}{}]", down, sketch);
      }
      return flag + "+" + name + add(-firstLabel) + sketch;
    }
    sketch = name + add(spacing - firstLabel);
    if (selection == Selection::GuardedChain) {
      // The flag lies where neither test keeps its own.
      const std::string flag = cellName(style == Branching::SplitLeft ? cell + 1 : cell - 1);
      for (const std::string& body : bodies)
        sketch += fmt::format("{0}{1}[-{2}{3}{1}]", branch(style, cell, flag + "+", ""), flag, down,
                              branch(style, cell, "", body));
      return sketch + name + "[-]";
    }
    for (const std::string& body : bodies)
      sketch += down + branch(style, cell, "", body);
    sketch += name + add(firstLabel + spacing * (std::ssize(bodies) - 1));
    return selection == Selection::Chain ? sketch + "[-]" : sketch;
  }

  std::string work() {
    const std::string right(trailStride, '>');
    const std::string left(trailStride, '<');
    const std::string out = fmt::format("C{0}[{0}]", right);
    const std::string back = fmt::format("{0}[{0}]", left);
    switch (random.between(0, 11)) {
    case 0:
      return out + random.pick({"+", ".", ">+<"}) + back;
    case 1:
      return fmt::format("A[-{}{}+{}{}A]", out, right + right, left + left, back);
    case 2:
      return random.pick({"A[-B#A]", "A[-B+.A]", "A[-B[-z+B]z[-B+z]B+A]", "B,", "y[-]+"});
    case 3:
      return fmt::format("z+{0}[[-]z-{0}]z[-{0}+z]", cellName(condition));
    default:
      return "{A+|A++|B#|B#.|A+.|A+B.|}";
    }
  }

  /// Changes the next block from one to another.
  std::string redirect(int from, int to) const {
    const auto page = [&](int block) { return block >= blocks ? 0 : block / pageSize; };
    const int stops = (to >= blocks ? 1 : 0) - (from >= blocks ? 1 : 0);
    return nextLow + add(lowLabel(to) - lowLabel(from)) + "v" + add(page(to) - page(from)) + "w" +
           add(hasRunFlag ? -stops : 0);
  }

  /// Only a jump that burns fuel goes back, so that the machine stops.
  std::string jump(int block) {
    const auto ahead = [&] { return block + random.pick({1, 1, 1, 2, 3, 1 + blocks / 4}); };
    const int target = ahead();
    const int origin = selection == Selection::RelativeChain ? lowLabel(block) : 0;
    std::string constant = nextLow + add(lowLabel(0) - origin) + redirect(0, target);
    const Branching test = random.oneIn(2) ? Branching::ByCopy : pickShortScan(random);
    switch (random.between(0, 9)) {
    case 0:
    case 1:
      return constant + branch(test, condition, redirect(target, ahead()), "");
    case 2:
    case 3:
      return constant + branch(test, fuel,
                               cellName(fuel) + "-" + redirect(target, random.between(0, block)),
                               "");
    case 4:
      if (target + 1 >= blocks)
        return constant;
      return fmt::format("{}y[-z+{}y]z[-y+z]", constant, redirect(target, target + 1));
    case 5:
      // A call leaves a distance, by which a later block jumps further.
      return constant + "x[-]" + add(step * random.between(0, 1));
    case 6:
      if (target + 1 >= blocks || (target + 1) % pageSize == 0)
        return constant;
      return fmt::format("{}x[-{}+x]", constant, nextLow);
    default:
      return constant;
    }
  }

  Random& random;
  int blocks;
  /// From one label to the next.
  int step;
  int trailStride;
  Selection selection;
  Branching style;
  /// How many blocks share a high part of the program counter.
  int pageSize;
  bool hasRunFlag;
  std::string nextLow;
};

} // namespace

Scene composeMachine(Random& random, unsigned bits) {
  return MachineComposer(random, bits).compose();
}

} // namespace bfaot::test
