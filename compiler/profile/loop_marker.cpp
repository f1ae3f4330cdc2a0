#include "compiler/profile/loop_marker.h"

namespace bfaot::profile {

using frontend::spanOf;

std::uint32_t LoopMarker::markOfCall(const ir::Stmt* call, llvm::ArrayRef<ir::Stmt> code,
                                     llvm::ArrayRef<ir::Stmt> original) {
  const ir::Span span = call != nullptr ? call->span : spanOf(code);
  auto here = loops.startingIn(spanOf(code));
  const auto there = loops.startingIn(spanOf(original));
  if (call != nullptr) {
    const auto copy = loops.startingIn(span);
    const auto routine = loops.ofRoutine(call->as<ir::Call>()->routine);
    here.first += copy.first - routine.first;
    here.count = copy.count == routine.count ? here.count : 0;
  } else if (code.data() == original.data()) {
    return markOf(span);
  }
  // Twins may be spelled differently, and then their loops cannot be paired.
  const std::uint32_t paired = here.count == there.count ? here.count : 0;
  const std::scoped_lock lock(callsLock);
  calls.push_back({{there.first, paired, here.first, loops.around(span)}});
  return static_cast<std::uint32_t>(loops.all().size() + calls.size());
}

std::uint32_t LoopMarker::ownerOf(std::uint32_t mark, std::vector<SharedCall>& listed) {
  const std::size_t loopCount = loops.all().size();
  if (mark <= loopCount)
    return mark - 1;
  MarkedCall& marked = calls[mark - 1 - loopCount];
  if (!marked.owner) {
    marked.owner = loopCount + listed.size();
    listed.push_back(marked.call);
  }
  return *marked.owner;
}

} // namespace bfaot::profile
