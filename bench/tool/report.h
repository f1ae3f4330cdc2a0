// The tables that results are shown as.
#pragma once

#include "bench/tool/table.h"

namespace bfaot::bench {

std::vector<Table> report(const Results& results);

/// Pairs the measurements by program and contender.
std::vector<Table> compare(const Results& before, const Results& after);

} // namespace bfaot::bench
