// The idioms that one sketch each can describe. To teach the generator an idiom, add a line.
#include "tests/support/generator/idioms.h"

#include <vector>

namespace bfaot::test {
namespace {

const std::vector<Idiom> straightCode = {
    {"nnn", "(a#;b#;c#;a#;b.;c+-;a<>)"},  {"nnn", "(a#;a[-]#;b[-];b#;c.;a.)"},
    {"0n", "a[-]#.#.(b#;a.)b[-]#.a."},    {"nn", "a[-][b+a.]b[.[-]][a+b]"},
    {"nn", "a{#|[-]|[-]#|},{.|#|[-]}b#"}, {"0n", "a,{[.[-],]|[b+a[-],]|+[-.[-]-,+]|[.,]}"},
};

const std::vector<Idiom> linearLoops = {
    {"n", "a[{-|+|1|2}]"},
    {"nnn", "a[(a-;b#;{c#|})a]"},
    {"nnnn", "a[(a1;b#;c#;d#)a]"},
    {"nsn", "a[(a{-|1};b[-]{#|};c#)a]"},
    {"nn0", "a[(a-;b+;c+)a]c[(c-;a+)c]"},
    {"nn0", "a[-c+a]b[-a+b]c[-b+c]"},
    {"nnn", "a[(a2;b#;{c#|c[-]#|})a]"},
    {"nn", "a[-b++a]b[(b--;a#)b]"},
    {"sn", "a[(a-;b#;{a.|b.|};*)a]"},
    {"sn", "a[(a-;*;*)a]"},
    {"sn", "a[{|b+|b[-]|+-|[-]+}a]"},
};

const std::vector<Idiom> polynomialLoops = {
    // Product, triangular number, sum of squares, growing addend, power of two, Fibonacci.
    {"snn0", "a[(a{-|1};b[(b-;c#;d+)b]d[-b+d])a]"},
    {"sn0", "a[[(a-;b#;c+)a]c[-a+c]a-]"},
    {"sn00", "a[[-c+d+a]c[-a+c]d[-a[-b+c+a]c[-a+c]d]a-]"},
    {"ssn0", "a[(a-;b#;b[-c+d+b]d[-b+d])a]"},
    {"sssn0", "a[(a-;b+;b[-c+e+b]e[-b+e];c[-d+e+c]e[-c+e])a]"},
    {"ss0", "a[-b[-c++b]c[-b+c]a]"},
    {"sss0", "a[-b[-d+b]c[-b+d+c]d[-c+d]a]"},
    {"s00n", "a[-b+++[-c++++[-d#c]b]a]"},
};

const std::vector<Idiom> conditions = {
    {"nn", "a[(b#;*;a[-])a]"},
    {"nn", "a[[-b#a]{*|b.|}a]"},
    {"n0n", "b+a[(*;c#;b-;a[-])a]b[(*;c#;b-)b]"},
    {"n0", "b+a[[-]b-a]b[-a+b]"},
    {"ssn", "a[[-]b[[-]c#b]a]"},
    {"nn00", "a[-c+d+a]c[-a+c]d[[-]b#*d]"},
    {"nn0", "a[-b-a]c+b[{[-]|[+]}c-b]"},
    // The pointer differs between the arms, and meets again.
    {"n00n", "b+a[(d#;*)b-]>@b[(b-;d#;*)c]"},
    {"n00n", "a{+|-|}b+a[b-]>@b[-d{+|-}c]a{-|}"},
    {"n0000n", "b+a[{f#|}d]>@b[f#*e]b-"},
    {"0n00n", "c+b[e#a]>[>]@d c-"},
    {"00nn", "b+c[d#b-]<@b[-d#*a]"},
    {"n00n00n", "b+a[b-]>@b[-e+d[g#e-]>@e[-g#f]c]"},
    {"n0n", "a[c#b]{<[>]|>|}"},
};

const std::vector<Idiom> arithmetic = {
    // Clamped subtraction and comparison.
    {"nn00n", "a[(a-;c+)b[-c-]>@c[-e+d]a]"},
    {"nn00n", "a[(a-;c+)b[-c-]>@c[-a[-]e+d]a]"},
    {"nn00", "a[-b[-c+d+b]c[-b+c]d[[-]b-d]a]"},
    // The result is a flag, which every trip reads.
    {"nn000", "a[-e[[-]c+e]c[-e+c]d+b[-c+d[-]b]c[-b+c]d[-e[-]+b+d]b-a]"},
    {"nn0", "a[b[-c+b]c[-[-b+c]]a-]"},
    {"nn00n", "a[-d+b[[-c+b]d-c-b]c[-b+c]d[-e+d]a]"},
    {"00nn0n", "a+c[-d-[>]<<]<@a[-f+b]"},
    // Division and remainder.
    {"nn0000", "a[(a-;e+;b-;c+)b[c-]>@c[-(e[-b+e];{f+|})d]a]"},
    {"nn0000", "a[(a-;c+;b-)b[e]>@c[(c[(c-;b+)c];d+)f]a]"},
    {"nn00000", "a[(a-;c+;b-;g+)b[e]>@c[[-b+c]d#f]a]"},
    {"nn0000", "a[-b-[c+e]>@c[+[-b+c]d+f]a]"},
    {"nn00000", "a[(a-;c+;b-;e+)b[-f+g+b]f[-b+f]g[[-]e-g]e[-c[-b+c]d+e]a]"},
    {"nn0000", "a[(a-;c+;b-;e+)b[[-f+b]e-b]f[-b+f]e[-c[-b+c]d+e]a]"},
    {"nnf000", "a[-b-[c+e]>@c[[-b+c]+d+f]a]"},
    {"nn0000", "a[-b[-c+e]>@c[a+c[-b+c]d+f]a]"},
    {"0nn0000", "b[(c-;d+;{g+|})c[>]>@d[-c+d]b[<]@a b-]"},
    {"nn000", "a[(a-;b-;c+)b[c-]>@c[-b{++++++++++|+++|+}e+d]a]"},
    {"nn00", "a[-c+b[[-]c-d+b]c[-b+c]a]"},
    // A carry out of a sum, a product, and an even step.
    {"nn00n", "a[(a-;b+;c+)b[c-]>@c[-e+d]a]"},
    {"nn00", "a[-b[-c+d+b]d[-b+d]a]"},
    {"nn0", "a[-c++a]c[--b+++c]"},
};

const std::vector<Idiom> numbers = {
    // On a number of two cells: a product, with its tests by a split and by a copy, and a quotient.
    {"snw00n00", "a[-b[-g+h+b]h[-b+h]g[(g-;c+;d+)c[d-]>@d[-f+e]g]a]"},
    {"snw00n00", "a[-b[-g+h+b]h[-b+h]g[-c+d+c[-e+h+c]h[-c+h]e[[-]d-e]d[-f+d]g]a]"},
    {"1n00s0000", "a[g{++|+++|+++++}[-c+b[-c-]>@c[-f+e[-h+i+e]i[-e+i]h[[-]f-e-b-h]f[-a[-]f]d]g]a]"},
    // A number is counted out in bits, and in digits of base 3.
    {"n0000000000", "a[c[>]++[-<]@b a-]"},
    {"n00000000", "a[-b+d+b---[-c+d[-]b]c[-b+c]b+++d[-b[-]e+d]a]"},
    // A comparison whose scans pass the numbers themselves.
    {"0nssnf0", "e[c+b[-d+[<]]>>>[>]<<@e-]"},
};

const std::vector<Idiom> scans = {
    {"f", "[{>|>|>>|>>>}]"},
    {"f", "[>]<[{<|<<}]"},
    {"f", "<->[>]+[-<+]{-|}"},
    {"f", "[>]-<[<]>+[->+]{-|}"},
    {"f", "<-->[>]++[--<++]"},
    {"f", "[>]+<[<]>-[+>-]+"},
    {"f", "[{-|+|#}>]{|<[{+|-|#}<]}"},
    {"f", "[>]<[{-|+|[-]|[-]+}<]"},
    {"fn", "[>]b{#|.|[-]}a<[<]b{#|.}"},
};

const std::vector<Idiom> sweeps = {
    {"f", "[[-<+>]>]"},
    {"f", "[>]<[[->+<]<]"},
    {"fn", "[[-b+a]>]"},
    {"fn", "[b{#|[-]|[-]#|.}a>]"},
    {"fn", "[b[-<{+|#}>]a>]"},
    {"fs", "[>]<[b[->+<]a<]"},
    {"fs", "[b[->+<]a>]"},
    {"fss", "[(b[-<+>];c[-<+>])a>]"},
    {"fs0", "[b[-c+b]c[-b+>b#<c]a>]"},
    {"fss", "[c[-b+c]b[-c+b[-c-b>c+<b[-c+b]]]a>]"},
    {"fn0", "[c[-b+[c]>c+<]a>]"},
    {"fh0", "[b[-c+b]c[-a[-]+>b+<c]a>]"},
    {"fs", "[b[-a>[-]<b]a>]"},
};

const std::vector<Idiom> returnTrips = {
    {"f", "[>]{|+|+>|#}<[<]>{|.|#}"},   {"fn", "[b#a>]<[<]>b{#|.}"},
    {"fn", "[>]<[b#a<]>[>]b#"},         {"fs", "[b[-<+>]a>]<[{|b#a|-}<]"},
    {"fs", "b[-a[>]b+a<[<]>b]"},        {"fs", "b[a[>]{|<}b#a{|>}<[<]>b-]"},
    {"fs", "[>]<b[-a[<]b+a>[>]<b]"},    {"fs", "b[-a[>]+[<]>b]"},
    {"fs", "b[-a[>]<[-]<[<]>b]"},       {"f", "[-[>]>+<<[<]>]"},
    {"fs", "[b[-a[>]b+a<[<]>b]a[-]>]"}, {"fs", "[>]<{<[-]>|<<[-]>>|[-]}[<]b+"},
};

} // namespace

Idiom pickFixedIdiom(Random& random, unsigned bits) {
  // Wide cells do not wrap soon enough for the carries of a wide counter to happen.
  if (random.oneIn(bits == 8 ? 8 : 40))
    return composeWideCounter(random);
  if (random.oneIn(5))
    return random.pick({composeShortScans, composePeriodicLoop})(random);
  if (random.oneIn(6))
    return composeCountingLoop(random);
  if (random.oneIn(3))
    return random.pick({composeLoopNest, composeLoopNest, composeLadder, composeLadder,
                        composeDispatch, composeDispatch, composeNoise})(random);
  return random.pick(*random.pick({&straightCode, &linearLoops, &linearLoops, &polynomialLoops,
                                   &conditions, &conditions, &arithmetic, &arithmetic, &numbers}));
}

Idiom pickListIdiom(Random& random) {
  if (random.oneIn(4))
    return composeRoundTrip(random);
  return random.pick(*random.pick({&scans, &sweeps, &returnTrips}));
}

llvm::ArrayRef<Idiom> arithmeticIdioms() {
  return arithmetic;
}

} // namespace bfaot::test
