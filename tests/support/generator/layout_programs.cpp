// Whole programs over a row of records whose markers are laid once, as in arithmetic on the digits
// of long numbers. A late trip may spoil a marker, or a digit that stands in for one.
#include "tests/support/generator/generator.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"

#include <vector>

namespace bfaot::test {
namespace {

/// In these, a is a record's marker, b and c are bits, d is scratch and e a sum. Each starts and
/// ends on the record before the first, which has no marker.
const std::vector<std::string_view> operations = {
    "a>[b[-e+b]a>]<[<]",
    "a>[b[-d+b]+d[-b-d]a>]<[<]",
    "a>[>]<[c[->+<]a<]>c[-]a<",
    "a>[c[-]b[-c+d+b]d[-b+d]a>]<[<]",
    "a>[e{.|+|[-]}a>]<[{|e#a}<]",
    // Each sum is left as a bit, and carries to the record before.
    "a>[>]<[e[-d[-e<+>d[-]c[-]+d]+c[-d-c]e]d[-e+d]a<]",
    // The search for a bit ends at the first that is set.
    "a>[b[-d+b]d[-b+a[<]e+a>[>]<d]a>]<[<]",
    // A bit takes the place of the marker, so that a scan stops there.
    "a>[b[-a-d+b]d[-b+a<[<]e+a>[>]+d]a[-]+>]<[<]",
    // A flag is restored through the cell at which the scans stop.
    "e[-a+e]a[-e+a>[e+a>]<[<]]",
    // One more record, for a while.
    "a>[>]+[<]>[>]<-<[<]",
    "b{+|[-]|[-]+}a>b[-]+a<",
};

const std::vector<std::string_view> accidents = {
    "a>b+a<", "a>>b++a<<", "e++a", "e[-]++a", "a>>>b+a<<<", "a>>-<<", "a>[>]+[<]", "a",
};

} // namespace

Case generateLayoutCase(std::uint64_t seed) {
  Random random(seed);
  const int stride = random.pick({5, 5, 6, 9});
  const int records = random.between(5, 9);
  const int head = 2 * stride;
  const Layout layout = {{0, 1, 2, 3, 4}, stride};
  const auto atHead = [&](std::string_view sketch) {
    return at(head, spell(sketch, layout, random));
  };

  Case result;
  if (random.oneIn(2))
    result.source = atHead("a>" + add(records - 1) + "[[>]+[<]>-]+<");
  else
    for (int record = 1; record <= records; ++record)
      result.source += at(head + (record * stride), "+");
  for (int record = 1; record <= records; ++record)
    result.source += at(head + (record * stride) + 1, add(random.between(0, 1)));

  // The trips are counted or read. An input of 200 brings the accident.
  const int trips = random.between(1, 6);
  const bool reads = !random.oneIn(4);
  result.source += reads ? ",[" + at(1, "+") + add(-200) + "[[-]" + at(1, "-") + "]" +
                               at(1, "[-" + at(-1, atHead(random.pick(accidents))) + "]")
                         : add(40 + trips) + "[";
  for (int count = random.between(1, 4); count > 0; --count)
    result.source += atHead(random.pick(operations));
  result.source += reads ? ",]" : "-]";
  for (int trip = 0; trip < trips; ++trip)
    result.input += static_cast<char>(random.oneIn(trips + 1) ? 200 : 201);
  for (int cell = 0; cell < (records + 5) * stride; ++cell)
    result.source += ".>";

  result.dialect = {random.pick({8U, 8U, 16U, 32U, 64U}), Eof::Zero};
  if (random.oneIn(4))
    result.dialect.tapeSize = random.pick({30000, random.between(40, 120)});
  return result;
}

} // namespace bfaot::test
