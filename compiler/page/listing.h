// Lines of text, each with the stretch of source that it came from: what a pane of the page shows.
// Only an assignment stands for all of its span, since loops are merged into those. Any other
// statement stands for its start alone: a block or a call is no part of the loops inside it.
#pragma once

#include "ir/span.h"

#include <llvm/Support/JSON.h>

#include <string>
#include <vector>

namespace bfaot::page {

/// Keeps as much as a browser opens quickly, and counts the rest.
class Listing {
public:
  /// Much more would make a pane taller than browsers allow.
  static constexpr std::size_t mostLinesOfPane = 400'000;

  explicit Listing(std::size_t mostLines = mostLinesOfPane) : mostLines(mostLines) {}

  void add(const llvm::Twine& line, ir::Span origin = {});
  llvm::json::Value toJson() const;

private:
  /// Holds until the next one.
  struct Run {
    std::size_t firstLine;
    ir::Span origin;
  };

  std::size_t mostLines;
  std::string text;
  std::vector<Run> runs;
  std::size_t lines = 0;
  std::size_t linesLeftOut = 0;
  std::size_t linesCut = 0;
};

/// A line and a column for each end.
llvm::json::Array spanToJson(ir::Span span);
/// JSON has only Unicode, so other bytes become U+FFFD.
std::string validUtf8(llvm::StringRef bytes);

} // namespace bfaot::page
