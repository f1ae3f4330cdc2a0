// Builds a program one piece at a time. The reference runs each draft, so that the generator knows
// where the pointer is and can drop pieces that take too long.
#include "tests/support/generator/generator.h"

#include "tests/support/generator/idioms.h"
#include "tests/support/generator/roles.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"

#include <algorithm>
#include <utility>

namespace bfaot::test {
namespace {

constexpr std::uint64_t draftSteps = caseSteps / 10;
/// Leaves enough steps to show the tape.
constexpr std::uint64_t slowDraftSteps = caseSteps - draftSteps;

/// Code that starts at offset 0, the input that it reads, and the leftmost cell that it means to
/// use.
struct Piece {
  std::string code;
  std::string input;
  int leftmost = 0;
  std::uint64_t steps = draftSteps;
};

class PieceMaker {
public:
  PieceMaker(Random& random, const Dialect& dialect)
      : random(random), dialect(dialect), dirty(random.oneIn(5)) {}

  Piece make(Mix mix) {
    if (mix == Mix::Addressing && random.oneIn(4))
      makeFixed(random.pick({composeShortScans, composePeriodicLoop})(random));
    else if (mix == Mix::Addressing || (mix == Mix::Everything && random.oneIn(4)))
      makeScene();
    else if (mix == Mix::NarrowSweeps || random.oneIn(16))
      makeNarrowSweep();
    else if (random.oneIn(4))
      makeList();
    else if (random.oneIn(7))
      makeMovingLoop();
    else
      makeFixed(pickFixedIdiom(random, dialect.bits));
    return piece;
  }

private:
  int startingValue(char role) {
    const bool isConstant = role == '0' || role == '1';
    return isConstant && dirty && random.oneIn(4) ? dirt(random) : valueFor(role, random);
  }

  /// Code that leaves the value in the current cell, mostly without the compiler knowing it.
  std::string load(int value) {
    if (random.oneIn(value == 0 ? 2 : 6))
      return (random.oneIn(3) ? "[-]" : "") + add(value);
    const int byte = dialect.bits == 8 ? value : std::clamp(value, 0, 255);
    piece.input += static_cast<char>(byte);
    return "," + add(value - byte);
  }

  Layout layOut(const Idiom& idiom) {
    Layout layout = lineLayout(idiom.roles.size(), random.pick({1, 1, 1, -1, -1, 2, -2, 3}));
    if (idiom.sketch.find_first_of("<>") == std::string::npos && random.oneIn(2))
      random.shuffle(layout.offsets);
    return layout;
  }

  /// Gives the layout the next free cells.
  void place(Layout& layout) {
    const int shift = nextFree - std::ranges::min(layout.offsets);
    for (int& offset : layout.offsets)
      offset += shift;
    nextFree = std::ranges::max(layout.offsets) + random.between(1, 2);
  }

  std::string spellOut(const Idiom& idiom, const Layout& layout, int depth) {
    std::string code = spell(idiom.sketch, layout, random, [&] {
      return depth < 2 && nextFree < 60 && random.oneIn(2) ? nested(layout, depth + 1) : "";
    });
    return sometimesBroken(std::move(code));
  }

  /// Near misses of an idiom are where a pass is most likely to go wrong.
  std::string sometimesBroken(std::string code) {
    if (random.oneIn(8) && !code.empty()) {
      const std::size_t place = random.between(0, static_cast<int>(code.size()) - 1);
      const bool replace = code[place] != '[' && code[place] != ']' && random.oneIn(2);
      code.replace(place, replace ? 1 : 0,
                   random.pick({"", "+", "-", "<", ">", ".", ">+<", "<->", "[-]", ","}));
    }
    return code;
  }

  /// An idiom within another. Its operands are constants, copies of outer cells, or left over.
  std::string nested(const Layout& outer, int depth) {
    const Idiom idiom = pickFixedIdiom(random, dialect.bits);
    Layout layout = layOut(idiom);
    place(layout);
    const int spare = nextFree++;
    std::string code;
    for (std::size_t index = 0; index < idiom.roles.size(); ++index) {
      const int offset = layout.offsets[index];
      if (idiom.roles[index] == '0')
        code += at(offset, random.oneIn(3) ? "[-]" : "");
      else if (idiom.roles[index] == '1')
        code += at(offset, "[-]+");
      else if (random.oneIn(2))
        code += at(offset, random.pick({"[-]", ""}) + add(startingValue('s')));
      else
        code +=
            spell("{b[-]|}a[-b+c+a]c[-a+c]", {{random.pick(outer.offsets), offset, spare}}, random);
    }
    return code + spellOut(idiom, layout, depth);
  }

  void makeFixed(const Idiom& idiom) {
    Layout layout = layOut(idiom);
    place(layout);
    // With every sign turned round, an idiom counts up where it counted down.
    const int sign = random.oneIn(8) ? -1 : 1;
    for (std::size_t index = 0; index < idiom.roles.size(); ++index)
      piece.code += at(layout.offsets[index], load(sign * startingValue(idiom.roles[index])));
    std::string code = spellOut(idiom, layout, 0);
    if (sign < 0)
      code = exchanged(code, '+', '-');
    if (random.oneIn(4)) {
      piece.code += at(nextFree, load(startingValue('s')));
      code = spell("a[(a-;{b#|};*)a]", {{nextFree, layout.offsets.front()}}, random,
                   [&] { return code; });
    }
    piece.code += code;
  }

  /// Reads a list of records whose first field is at offset 0, and goes back to the first.
  void readList(const std::string& roles, const Layout& layout, int records) {
    piece.code += ",[";
    // In wide cells this makes flags whose low byte is zero.
    piece.code += dialect.bits > 8 && random.oneIn(10) ? add(255) : "";
    for (std::size_t field = 1; field < roles.size(); ++field)
      piece.code += at(layout.offsets[field], ",");
    piece.code += moveBy(layout.stride) + ",]";
    for (int record = 0; record < records; ++record)
      for (const char role : roles)
        piece.input += static_cast<char>(startingValue(role));
    piece.input += '\0';
    piece.code +=
        random.oneIn(2) ? spell("<[<]>", layout, random) : moveBy(-records * layout.stride);
    piece.leftmost = layout.stride > 0 ? -3 * layout.stride : (records + 3) * layout.stride;
  }

  void makeList() {
    const Idiom idiom = pickListIdiom(random);
    const int fields = static_cast<int>(idiom.roles.size());
    const int size = fields + random.pick({0, 0, 0, 1, 1, 2, 3, 6, 8, 15, 32, 66});
    Layout layout = lineLayout(fields, random.pick({1, -1}));
    layout.stride = random.pick({size, -size});
    const int most = random.pick({3, 6, 6, 20, 600 / size});
    readList(idiom.roles, layout, random.between(0, most));
    piece.code += spellOut(idiom, layout, 0);
  }

  /// Each trip moves, adds to or sets a few cells of its own record and of the neighbours.
  void makeNarrowSweep() {
    const int size = random.between(1, std::max(1, 48 / static_cast<int>(dialect.bits)));
    Layout layout = lineLayout(size, random.pick({1, -1}));
    layout.stride = random.pick({size, -size});
    readList("f" + std::string(size - 1, 's'), layout, random.between(0, 120 / size));
    std::string body;
    for (int count = random.pick({1, 1, 2}); count > 0; --count) {
      const int from = random.pick(layout.offsets);
      const int to = random.pick({from - layout.stride, from - layout.stride, from + layout.stride,
                                  random.between(-size, size)});
      body += spell("{a[-b+a]|a[-b+a]|a[-b#a]#|a#|a[-]|a[-]#|b#}", {{from, to}}, random);
    }
    piece.code += "[" + body + moveBy(layout.stride) + "]";
  }

  /// A fixed idiom, done on every record of a list.
  void makeMovingLoop() {
    const Idiom idiom = pickFixedIdiom(random, dialect.bits);
    Layout layout = layOut(idiom);
    nextFree = 1;
    place(layout);
    const std::string body = spellOut(idiom, layout, 1);
    layout.offsets.insert(layout.offsets.begin(), 0);
    layout.stride = random.pick({nextFree, -nextFree});
    readList("f" + idiom.roles, layout, random.between(1, 5));
    piece.code += "[" + body + moveBy(layout.stride) + "]";
  }

  /// Reads every cell from the first to the last in one loop, so that nothing is known of any.
  void readCells(const std::map<int, int>& cells) {
    const int first = cells.begin()->first;
    const int last = cells.rbegin()->first;
    // A byte cannot make a wide cell negative, so the loop subtracts a bias.
    int bias = 0;
    for (const auto& [offset, value] : cells)
      bias = dialect.bits == 8 ? 0 : std::clamp(-value, bias, 128);
    piece.code += moveBy(first) + ",[," + add(-bias) + ">,]" + moveBy(-last - 1);
    for (int offset = first; offset <= last; ++offset) {
      const int wanted = bias + (cells.contains(offset) ? cells.at(offset) : 0);
      const int byte = dialect.bits == 8 ? wanted : std::clamp(wanted, 0, 255);
      piece.input += {'\1', static_cast<char>(byte)};
      piece.code += at(offset, add(wanted - byte));
    }
    piece.input += '\0';
  }

  void makeScene() {
    const Scene scene = pickScene(random, dialect.bits);
    if (scene.cells.size() > 60 || random.oneIn(2)) {
      readCells(scene.cells);
    } else {
      int here = 0;
      for (const auto& [offset, value] : scene.cells)
        piece.code += moveBy(offset - std::exchange(here, offset)) + load(value);
      piece.code += moveBy(-here);
    }
    piece.code += sometimesBroken(scene.code);
    piece.leftmost = std::min(0, scene.cells.begin()->first) - 3;
    piece.steps = scene.slow ? slowDraftSteps : draftSteps;
  }

  Random& random;
  const Dialect& dialect;
  /// Whether some scratch cells start with a value, so that guards fail.
  bool dirty;
  int nextFree = 0;
  Piece piece;
};

/// Code whose output changes if any bit of any touched cell does. Output shows only the low byte,
/// so a wide cell is brought to 1 from the value it should have, and a last sweep tests for that.
std::string showTape(const ReferenceRun& run, const Dialect& dialect) {
  std::string code = moveBy(run.firstCell - run.pointer);
  for (const std::uint64_t value : run.cells) {
    const std::uint64_t down = (value - 1) & dialect.maxValue();
    const std::uint64_t up = (1 - value) & dialect.maxValue();
    if (dialect.bits == 8)
      code += ".>";
    else
      code += (down < up ? std::string(down, '-') : std::string(up, '+')) + ">";
  }
  return code + (dialect.bits == 8 ? "." : moveBy(-std::ssize(run.cells)) + "[.-[.[-]]>]");
}

} // namespace

Case generateCase(std::uint64_t seed, Mix mix) {
  Random random(seed);
  Case result;
  result.dialect = {random.pick({8U, 8U, 8U, 16U, 32U, 64U}),
                    random.pick({Eof::Unchanged, Eof::Zero, Eof::MinusOne})};
  const bool checked = mix != Mix::NarrowSweeps && random.oneIn(4);
  // After this loop the compiler knows nothing about the tape.
  if (random.oneIn(2)) {
    result.source = ",[>,]";
    result.input += '\0';
  }
  result.source += checked ? ">>" : "";

  ReferenceRun run = runReference(result.source, result.input, result.dialect);
  int wanted = mix == Mix::NarrowSweeps ? 8 : random.pick({1, 1, 2, 2, 3, 5});
  for (int tries = 0; wanted > 0 && tries < 12 && run.fate == Fate::Finished; ++tries) {
    const Piece piece = PieceMaker(random, result.dialect).make(mix);
    const std::int64_t free = run.firstCell + std::ssize(run.cells) - piece.leftmost;
    const std::int64_t distance = random.oneIn(5) ? random.between(-6, 2) : free - run.pointer;
    Case draft = result;
    draft.source += moveBy(distance) + piece.code + "\n";
    draft.input += piece.input;
    ReferenceRun next = runReference(draft.source, draft.input, draft.dialect, piece.steps);
    if (next.fate != Fate::Finished && !random.oneIn(next.fate == Fate::Endless ? 3 : 30))
      continue;
    result = std::move(draft);
    run = std::move(next);
    // After a slow piece there are no steps for another.
    wanted = run.steps > draftSteps ? 0 : wanted - 1;
  }

  if (run.fate != Fate::Finished)
    result.source += ".";
  else if (!random.oneIn(12))
    result.source += showTape(run, result.dialect);
  if (checked) {
    const int used = std::max(1, static_cast<int>(run.firstCell + std::ssize(run.cells)));
    result.dialect.tapeSize =
        random.pick({30000, used + 1, used, random.between(1, used), random.between(1, used)});
  }
  return result;
}

} // namespace bfaot::test
