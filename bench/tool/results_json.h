// Results as JSON, in the format that docs/benchmarking.md describes.
#pragma once

#include "bench/tool/results.h"

#include <llvm/Support/Error.h>

namespace bfaot::bench {

/// It goes up when a field changes its meaning or goes. New fields do not change it.
constexpr int jsonVersion = 1;

std::string toJson(const Results& results);
llvm::Expected<Results> parseResults(llvm::StringRef text);

} // namespace bfaot::bench
