// Runs executables on one input, each within a budget.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/Support/Error.h>

#include <string>
#include <vector>

namespace bfaot::driver {

/// Of processor time, so that a busy machine gives the same result.
constexpr unsigned secondsOfTrial = 2;
constexpr std::size_t mebibytesOfTrial = 4;

struct Outcome {
  enum class Ending : std::uint8_t { Finished, Fault, OutOfTime, OutOfSteps, TooMuchOutput };

  Ending ending = Ending::Finished;
  std::string output;
  /// The first line of standard error.
  std::string complaint;
  std::size_t bytesRead = 0;

  bool wasCutShort() const { return ending != Ending::Finished && ending != Ending::Fault; }
};

/// Equal images run once. No other thread may be running.
llvm::Expected<std::vector<Outcome>> runAll(llvm::ArrayRef<std::string> images,
                                            std::string_view input, unsigned jobs);

} // namespace bfaot::driver
