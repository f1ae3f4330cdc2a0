#include "ir/sites.h"

#include "runtime/portable/sites.h"

namespace bfaot::ir {

void Sites::addStep(std::uint64_t step) {
  for (; step >= 0x80; step >>= 7)
    bytes.push_back(static_cast<unsigned char>(step | 0x80));
  bytes.push_back(static_cast<unsigned char>(step));
}

void Sites::add(Position site) {
  if (site.line != latest.line) {
    addStep((2 * std::uint64_t{site.line - latest.line}) + 1);
    latest.column = 0;
  }
  addStep(2 * std::uint64_t{site.column - latest.column});
  latest = site;
  ++count;
}

void Sites::forEach(llvm::function_ref<void(Position)> visit) const {
  for (SiteReader reader = {bytes.data(), bytes.size(), 0, 0}; readSite(&reader);)
    visit({reader.line, reader.column});
}

Position Sites::shifted(Position position, std::uint32_t shift) const {
  shiftPosition(bytes.data(), bytes.size(), shift, &position.line, &position.column);
  return position;
}

} // namespace bfaot::ir
