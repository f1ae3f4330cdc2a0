// `--compare`: two saved results, paired by program and contender.
#pragma once

#include "bench/tool/table.h"

namespace bfaot::bench {

Table compare(const Results& before, const Results& after);

/// A line for each program on which bfaot no longer works, or is slower by more than `percent` and
/// beyond noise. Results that cannot be compared give a line too.
std::vector<std::string> regressions(const Results& before, const Results& after, double percent);

} // namespace bfaot::bench
