// IR text as a listing: whole, or as what changed between two versions.
#pragma once

#include "compiler/page/listing.h"

namespace bfaot::page {

Listing listIr(llvm::StringRef text);

struct Difference {
  /// Each line starts with `-`, `+` or a blank, as in a unified diff.
  Listing listing;
  std::size_t linesRemoved = 0;
  std::size_t linesAdded = 0;
  /// The origins of all those lines, also of the ones that the listing has no room for.
  std::vector<ir::Span> changed = {};
};

/// Takes linear time, and so may not find the shortest difference. Indentation does not count.
Difference compareIr(llvm::StringRef before, llvm::StringRef after);

} // namespace bfaot::page
