// Marks code with the loop that its time counts for: the innermost that holds all of its source.
#pragma once

#include "compiler/backend/marker.h"
#include "compiler/frontend/source_loops.h"
#include "runtime/profile/time_tables.h"

#include <mutex>

namespace bfaot::profile {

class LoopMarker : public backend::Marker {
public:
  explicit LoopMarker(const frontend::SourceLoops& loops) : loops(loops) {}

  std::uint32_t markOf(const ir::Stmt& stmt) override { return markOf(stmt.span); }
  std::uint32_t markOfCall(const ir::Stmt* call, llvm::ArrayRef<ir::Stmt> code,
                           llvm::ArrayRef<ir::Stmt> original) override;

  /// As OwnerRow has it. A shared call joins `listed` when it is first asked for, so that its
  /// number does not depend on the order in which threads came to it.
  std::uint32_t ownerOf(std::uint32_t mark, std::vector<SharedCall>& listed);

private:
  struct MarkedCall {
    SharedCall call;
    std::optional<std::uint32_t> owner = std::nullopt;
  };

  std::uint32_t markOf(ir::Span span) const { return span.known() ? loops.around(span) + 1 : 0; }

  const frontend::SourceLoops& loops;
  std::mutex callsLock;
  /// Their marks follow those of the loops.
  std::vector<MarkedCall> calls;
};

} // namespace bfaot::profile
