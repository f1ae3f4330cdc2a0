// The start of each loop's text, as reports show it: without comments, and with long runs folded.
#pragma once

#include "compiler/frontend/lexer.h"

#include <string>
#include <vector>

namespace bfaot::frontend {

class Excerpts {
public:
  /// Takes every command in turn. The brackets must match.
  void see(const Command& command);

  /// Of the loops so far, in source order.
  std::vector<std::string> texts;

private:
  void endRun();

  std::vector<std::size_t> open;
  char symbol = 0;
  std::uint64_t repeats = 0;
};

} // namespace bfaot::frontend
