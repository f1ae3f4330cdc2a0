// Holds the passes against the reference interpreter, and shrinks the programs that they fail on.
#pragma once

#include "passes/pipeline.h"
#include "tests/support/generator/generator.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace bfaot::test {

struct Recipe {
  std::vector<const passes::Pass*> passes;
  std::uint64_t evalSteps = 0;
  /// If not 0, one in so many statements starts a routine. No flag does that.
  int routineRarity = 0;

  std::vector<std::string> flags() const;
};

/// How `actual` contradicts the reference, or nothing. A run that was cut short is right if its
/// output so far is, but only a program that the reference did not finish may be cut short.
std::string findDifference(const Outcome& expected, const Outcome& actual);

ir::Program parseCase(const Case& test, int routineRarity = 0);

/// Says why the IR text does not parse and print as itself, or nothing.
std::string checkRoundTrip(const std::string& text);

/// Runs the passes, then verifies and interprets the result. Says what is wrong, or nothing.
std::string checkResult(const Case& test, const Recipe& recipe);
/// The same after every pass, with a round trip through IR text. Names the first pass at fault.
std::string checkEachPass(const Case& test, const Recipe& recipe);

/// Says what is wrong with a case, or nothing.
using Check = llvm::function_ref<std::string(const Case&)>;

/// Makes any text a program.
std::string withoutLoneBrackets(const std::string& source);

/// A case with as little source and input as could be found, on which the check still fails.
Case shrink(Case test, Check check);

/// All that it takes to run the case by hand.
std::string describe(const Case& test, const std::vector<std::string>& flags);
/// Shrinks a failing case, and describes it and what is wrong with it.
std::string describeFailure(const Case& test, const std::vector<std::string>& flags, Check check);

} // namespace bfaot::test
