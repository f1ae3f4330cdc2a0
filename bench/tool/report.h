// The tables that results are shown as.
#pragma once

#include "bench/tool/table.h"

namespace bfaot::bench {

std::vector<Table> report(const Results& results);

} // namespace bfaot::bench
