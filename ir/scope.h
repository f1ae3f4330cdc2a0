// What each name stands for at one point of a walk through a program.
#pragma once

#include "ir/program.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::ir {

template <class Meaning> class Scope {
public:
  void give(Name name, Meaning meaning) { given.emplace_back(name, std::move(meaning)); }
  /// Takes back the names that were given last.
  void takeBack(std::size_t count = 1) { given.resize(given.size() - count); }

  bool empty() const { return given.empty(); }
  /// Null if nothing has the name.
  const Meaning* find(Value name) const {
    for (const auto& [candidate, meaning] : llvm::reverse(given))
      if (candidate == name)
        return &meaning;
    return nullptr;
  }

private:
  std::vector<std::pair<Name, Meaning>> given;
};

} // namespace bfaot::ir
