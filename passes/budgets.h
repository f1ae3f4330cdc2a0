// Every limit at which a pass gives up on code that it could otherwise improve. They keep the
// passes' time linear in the size of a program, and none of them bears on what a program does.
//
// A threshold that says when a rewrite would not pay stands in the pass that makes it.
#pragma once

#include <cstddef>

namespace bfaot::passes {

struct Budget {
  std::size_t limit;
  /// For remarks, in which it follows the limit.
  const char* unit;

  /// If so, a BudgetWatch learns of it.
  bool isPassedBy(std::size_t amount) const {
    if (amount > limit)
      lastPassed = this;
    return amount > limit;
  }

  static inline thread_local const Budget* lastPassed = nullptr;
};

namespace budgets {

/// The passes that copy code can take 2 KB for each statement, so a larger program gets only those
/// of -O1, and stays within 8 GiB.
inline constexpr Budget programSize{3'000'000, "statements in a program that gets every pass"};
/// A larger program gets each pass that -O1 lacks once. Later rounds find little, at the same cost.
inline constexpr std::size_t statementsRevisited = 1'000'000;
/// Most passes look into a loop again for each loop around it, up to their own budgets.
inline constexpr Budget programDepth{2000, "levels of nesting in a program that gets every pass"};

/// New names count on from the highest, and must not wrap. Only IR text can have such a name.
inline constexpr std::size_t highestName = std::size_t{1} << 31;

/// At -O2, and twice as many at -O3. Each round of arithmetic solves at least one more level of a
/// nest, and nests that are solved are shallow. A round of the pipeline has two such series.
inline constexpr std::size_t arithmeticRounds = 2;
inline constexpr std::size_t pipelineRounds = 2;

// Arithmetic.

/// Larger values take longer to compute than the loop that they would replace.
inline constexpr Budget valueSize{200, "operations in one value"};
/// Loops nest, so each is summarized again for every light loop around it.
inline constexpr Budget weightSummarized{1000, "operations in a trip that is summarized"};
/// From C(n,4) on, the exact binomial modulo 2^bits needs wider arithmetic than a cell's.
inline constexpr Budget degree{3, "for the degree of a polynomial in the number of trips"};
/// Each difference is multiplied out with a binomial.
inline constexpr Budget differenceSize{100, "operations in what a trip adds to a cell"};
/// The trips that are left over are copies of the body. Toggles have period 2, and pairs of them 4.
inline constexpr Budget period{4, "trips in a period"};
/// The depth must fit in a cell of any width.
inline constexpr Budget rungs{255, "rungs in a ladder"};
/// Each takes two tables.
inline constexpr Budget cellsOfLadder{8, "cells in a ladder"};

/// Each is run, in about 30 ms for all.
inline constexpr std::size_t tripsTabulated = 65535;
inline constexpr std::size_t stepsPerTripTabulated = 200;
/// A guard tests each.
inline constexpr std::size_t cellsTabulated = 24;
inline constexpr std::size_t entriesTabulated = 256;
/// Most loops are run in vain.
inline constexpr std::size_t weightTabulated = 120;

/// A heavier routine is called, since each call would be a copy.
inline constexpr std::size_t weightInlined = 24;

// Phases.

/// Finding the fewest takes time in their square.
inline constexpr Budget changingTests{40, "tests of changing values in a trip"};
/// Each round analyses the trip again.
inline constexpr Budget settlingRounds{6, "rounds of finding a trip's temporaries"};
/// With more, the loop counts in several cells and has no simple cycle. Each costs an analysis.
inline constexpr Budget divisorsTried{4, "counters that are tried as a divisor"};
/// A comparison has one, and a division two. Each case is an arm of every value.
inline constexpr Budget events{2, "events before a loop ends"};
inline constexpr Budget cases{16, "phases in all the cases of a loop"};
/// Heavier code costs more than the trips that it usually saves.
inline constexpr Budget shortcutWeight{1000, "operations in a shortcut"};

// Following the pointer.

/// Loops nest, so each is followed again for every light loop around it.
inline constexpr Budget weightFollowed{1000, "operations in a loop whose pointer is followed"};
/// Both arms of every fork are visited, which could take exponential time.
inline constexpr Budget statementsFollowed{4000, "statements visited in following the pointer"};
/// Each fork copies them.
inline constexpr Budget cellsFollowed{64, "cells that are followed at once"};
/// A guard runs every time, and each guess is a chance to be wrong.
inline constexpr Budget cellsGuessed{16, "cells in one guard"};
/// Arms that have not met by then are not going to.
inline constexpr Budget statementsApart{6, "statements before the pointer's paths meet"};
/// The more there are, the more is lost when the guard fails.
inline constexpr Budget statementsStraightened{200, "statements behind one guard"};
/// A scan or a loop that is part of an if/else stops sooner, and each trip is a copy.
inline constexpr Budget tripsFollowed{4, "trips of an inner loop that are followed"};
/// Each follows the trip again, with another guess at where a scan stops.
inline constexpr std::size_t pathsTried = 32;
/// A trip may work on the first few cells of its own lane, and each takes another analysis.
inline constexpr unsigned cellsStepped = 4;
/// The flag of an if/else is usually raised, and the pointer moved, within this many statements.
inline constexpr std::size_t statementsBeforeFork = 6;
/// Arrays of arrays take two scans out, and a copy between two of them four.
inline constexpr Budget bases{6, "scans out and indexed jumps in one trip"};
/// All of it is copied.
inline constexpr Budget weightAtFarEnd{50'000, "operations between a walk out and the walk back"};
/// Every store is held against each, and the code between a scan and its reuse nests.
inline constexpr std::size_t runsRemembered = 8;
inline constexpr std::size_t scansNamed = 16;
/// These bound the cost of deep nests. Further cells are known only by their lanes.
inline constexpr std::size_t depthWithEffects = 600;
inline constexpr Budget cellsWithEffects{512, "reads and changes of cells that are listed"};

// Dispatch.

/// One for each value of a byte. A longer chain becomes several tables.
inline constexpr Budget links{256, "links in one chain of tests"};
/// Cases that lie further apart would fill the executable with tables.
inline constexpr Budget tableLength{1024, "entries in one jump table"};
/// A test is spelled with a few statements on a few cells. These three end the search early in code
/// that is no chain.
inline constexpr Budget statementsInLink{20, "statements in a link of a dispatch"};
inline constexpr Budget statementsInMiss{40, "statements that a link runs when it misses"};
inline constexpr Budget cellsInLink{8, "cells in a link of a dispatch"};

/// All its jumps are in one function, and LLVM's time grows faster than that does.
inline constexpr Budget weightThreaded{20'000, "operations in a main loop whose blocks are linked"};
/// Each doubles the jumps at the end of a block.
inline constexpr std::size_t successorTests = 3;

// Static layouts.

/// Of the program, before and after.
inline constexpr std::size_t weightOfLayout = 10'000;
inline constexpr std::size_t weightUnrolled = 60'000;
/// Each fork copies a range for each.
inline constexpr std::ptrdiff_t cellsInLayout = 2048;
/// A search of a number's digits has one for each.
inline constexpr std::size_t pathsInLayout = 40;
/// In statements visited: at the start, and in all from the walks that are found.
inline constexpr std::size_t fuelForLayout = 5000;
inline constexpr std::size_t fuelEarnedInLayout = 1'000'000;
/// For code that is run on every combination of its inputs.
inline constexpr std::size_t weightEnumerated = 150;
inline constexpr std::size_t runsEnumerated = 128;
inline constexpr std::size_t stepsEnumerated = 4000;

// Checks and profiles.

/// All of it is copied.
inline constexpr Budget weightGuarded{2000, "operations behind one test of the tape's bounds"};
/// Each fork copies them.
inline constexpr Budget tallies{200, "counts of a profile in one trip"};
/// Each may triple the terms of a count.
inline constexpr Budget testsCounted{2, "tests of changing values in a count of a profile"};
/// Temporaries settle within this many.
inline constexpr Budget tripsCountedSingly{2, "first trips that a profile counts singly"};

// What is remembered. Past these, the oldest or the farthest is forgotten and the pass goes on.

/// Each branch copies and merges them.
inline constexpr std::size_t knownCells = 128;
inline constexpr std::size_t runsListed = 256;
inline constexpr std::size_t lanesListed = 4096;
/// An if/else that is spelled with moves has two, and one within another three.
inline constexpr std::size_t pointerPositions = 4;
/// Each array within an array takes one.
inline constexpr std::size_t framesKept = 8;
/// Moving loops that wait for a walk back.
inline constexpr std::size_t walksOpen = 32;
inline constexpr std::size_t deadCells = 64;
/// Each value is held against every one.
inline constexpr std::size_t decisions = 12;

// The search for invariants. Past these, a loop forgets whatever it may change.

/// A value that is handed from cell to cell takes a round for each.
inline constexpr unsigned roundsOfLoop = 24;
/// Trips that are merged as they are, so that a loop's own flags settle before it is widened.
inline constexpr unsigned exactMerges = 2;
/// On each side of the far end of an indexed access, these are expected to be blank again.
inline constexpr std::ptrdiff_t cellsRestored = 64;
inline constexpr std::size_t cellsExpected = 16;
/// A search whose guesses contradict one another starts again without those.
inline constexpr unsigned roundsOfGuessing = 3;
/// In statements visited. The most takes about half a second.
inline constexpr std::size_t leastFuel = 20'000;
inline constexpr std::size_t fuelPerStatement = 60;
inline constexpr std::size_t mostFuel = 4'000'000;

// Running at compile time, besides --eval-steps.

/// Resuming inside loops copies the rest of their bodies, and the copy has to be compiled too.
inline constexpr std::size_t weightResumed = 600;
/// Output and tape end up in the executable.
inline constexpr std::size_t bytesEvaluated = std::size_t{1} << 20;
/// About half a second of the evaluator's time.
inline constexpr std::size_t trainingSteps = 500'000'000;
/// Without a training input.
inline constexpr std::size_t trialSteps = 40'000'000;

} // namespace budgets
} // namespace bfaot::passes
