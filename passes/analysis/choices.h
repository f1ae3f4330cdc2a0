// A depth-first search over yes-or-no choices, made by running the same code again for each path.
#pragma once

#include <llvm/ADT/SmallVector.h>

namespace bfaot::passes {

class Choices {
public:
  /// Yes comes first.
  bool choose() {
    if (next == made.size())
      made.push_back(true);
    return made[next++];
  }

  /// Readies the next run, if there is a path left.
  bool advance() {
    made.truncate(std::exchange(next, 0));
    while (!made.empty() && !made.back())
      made.pop_back();
    if (!made.empty())
      made.back() = false;
    return !made.empty();
  }

private:
  llvm::SmallVector<bool> made;
  std::size_t next = 0;
};

} // namespace bfaot::passes
