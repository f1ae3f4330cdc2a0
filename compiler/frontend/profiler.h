// Instruments loops for `--profile`. The counting is in the IR before any pass runs, so the counts
// are those of the source at every level.
#pragma once

#include "compiler/frontend/excerpts.h"
#include "ir/program.h"

#include <vector>

namespace bfaot::frontend {

class Profiler {
public:
  explicit Profiler(ir::Width width) : width(width) {}

  /// Takes every command in turn, to number the loops and note their text.
  void see(const Command& command);
  /// Adds the tallies of the loop that has just ended, which is about to be appended to `before`.
  void closeLoop(ir::Block& before, ir::Block& body) const;
  std::uint32_t loopCount() const { return static_cast<std::uint32_t>(spans.size()); }
  std::vector<ir::ProfiledLoop> takeLoops();

private:
  ir::Width width;
  std::vector<ir::Span> spans;
  Excerpts excerpts;
  std::vector<std::uint32_t> open;
  std::uint32_t lastEnded = 0;
};

} // namespace bfaot::frontend
