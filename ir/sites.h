// The positions that a fault may name, in source order. Copies of some code have as many as each
// other, whatever their layout, so a count of sites leads from one copy to the next.
#pragma once

#include "ir/span.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <vector>

namespace bfaot::ir {

class Sites {
public:
  /// It must not lie before the last one.
  void add(Position site);

  std::uint32_t size() const { return count; }
  Position last() const { return latest; }
  void forEach(llvm::function_ref<void(Position)> visit) const;
  /// What a fault at this position names, within calls that shift by so many sites.
  Position shifted(Position position, std::uint32_t shift) const;
  /// As runtime/portable/sites.h reads them. Most sites take one byte.
  llvm::ArrayRef<unsigned char> steps() const { return bytes; }

private:
  void addStep(std::uint64_t step);

  std::vector<unsigned char> bytes;
  std::uint32_t count = 0;
  Position latest;
};

} // namespace bfaot::ir
