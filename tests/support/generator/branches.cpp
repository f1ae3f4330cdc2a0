// Spells if and else. In most spellings the pointer splits, and a short scan brings it together.
#include "tests/support/generator/branches.h"

#include "tests/support/generator/sketch.h"

#include <fmt/format.h>
#include <llvm/Support/ErrorHandling.h>

namespace bfaot::test {
namespace {

/// {x} is the tested cell, in the row p q x r s.
std::string_view patternOf(Branching style, bool hasElse) {
  switch (style) {
  case Branching::ByCopy:
    return hasElse ? "{s}+{x}[-{r}+{x}]{r}[[-{x}+{r}]{s}-{set}{r}]{s}[-{zero}{s}]"
                   : "{x}[-{r}+{x}]{r}[[-{x}+{r}]{set}{r}]";
  case Branching::SplitRight:
    return "{r}+{x}[{set}{r}-]>@{r}[-{zero}{s}]";
  case Branching::SplitLeft:
    return "{q}+{x}[{set}{q}-]<@{q}[{zero}{q}-{p}]";
  case Branching::SplitOnMinusOne:
    return "{s}-{x}[{set}{r}]>+@{r}[-{s}+{zero}{s}]";
  case Branching::StepBack:
    return hasElse ? "{s}+{x}[{set}{r}]>[-<]@{r}{s}[-{zero}{s}]" : "{s}+{x}[{set}{r}]>[<]@{r}{s}-";
  case Branching::ScanToZero:
    return "{s}+{q}+{x}[{s}-{r}]<[<]@{p}{q}-{r}+{s}[-{r}-{zero}{s}]{r}[-{set}{r}]";
  case Branching::ScanToMarker:
    return hasElse ? "{s}+{p}-{x}[{set}{s}-{q}]+[-<+]@{p}{s}[-{zero}{s}]"
                   : "{s}-{x}[{set}{r}]+[->+]@{s}";
  }
  llvm_unreachable("unknown way to branch");
}

} // namespace

Branching pickShortScan(Random& random) {
  using enum Branching;
  return random.pick({SplitRight, SplitRight, SplitLeft, SplitOnMinusOne, SplitOnMinusOne, StepBack,
                      StepBack, ScanToZero, ScanToMarker});
}

std::string testableRoles(std::string_view roles) {
  std::string all;
  for (const char role : roles)
    all += fmt::format("00{}00", role);
  return all;
}

std::string branch(Branching style, int cell, const std::string& ifSet,
                   const std::string& ifClear) {
  return fmt::format(fmt::runtime(patternOf(style, !ifClear.empty())),
                     fmt::arg("p", cellName(cell - 2)), fmt::arg("q", cellName(cell - 1)),
                     fmt::arg("x", cellName(cell)), fmt::arg("r", cellName(cell + 1)),
                     fmt::arg("s", cellName(cell + 2)), fmt::arg("set", ifSet),
                     fmt::arg("zero", ifClear));
}

std::string ifZero(int cell, const std::string& body, bool byRejoin) {
  return fmt::format(fmt::runtime(byRejoin ? "{1}+{0}[{1}-]>@{1}[-{3}{2}]"
                                           : "{2}+{0}[-{1}+{0}]{1}[[-{0}+{1}]{2}-{1}]{2}[-{3}{2}]"),
                     cellName(cell), cellName(cell + 1), cellName(cell + 2), body);
}

} // namespace bfaot::test
