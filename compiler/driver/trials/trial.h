// One dialect that --try-dialects tries, and what the program did in it.
#pragma once

#include "compiler/driver/trials/runner.h"
#include "ir/program.h"

namespace bfaot::driver {

struct Trial {
  unsigned bits;
  /// None if all rules give the same.
  std::optional<ir::EofRule> eof;
  Outcome outcome = {};
  /// With --overflow=error. None if that was not tried.
  std::optional<Outcome> checked = std::nullopt;
  /// Whether cells that are twice as wide give the same.
  bool isWideEnough = false;

  bool finishes() const { return outcome.ending == Outcome::Ending::Finished; }
  bool wraps() const { return checked && checked->complaint.contains("overflow: "); }
  /// For as long as it was watched.
  bool neverWraps() const { return checked && !wraps() && checked->ending == outcome.ending; }
};

/// Of runs that were cut short, one may have got further than the other.
inline bool agree(const Outcome& one, const Outcome& other) {
  if (one.ending != other.ending)
    return false;
  return one.wasCutShort()
             ? one.output.starts_with(other.output) || other.output.starts_with(one.output)
             : one.output == other.output;
}

inline bool allAgree(llvm::ArrayRef<Trial> trials) {
  return llvm::all_of(trials,
                      [&](const Trial& each) { return agree(each.outcome, trials[0].outcome); });
}

} // namespace bfaot::driver
