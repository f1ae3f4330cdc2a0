// Results as an SVG chart.
#pragma once

#include "bench/tool/results.h"

namespace bfaot::bench {

/// Bars of ratios on a logarithmic axis: by program for a few contenders, else their means alone.
std::string toSvg(const Results& results);

} // namespace bfaot::bench
