#include "compiler/page/ir_listing.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::page {
namespace {

constexpr std::size_t mostLinesOfDifference = 4000;
constexpr std::size_t contextLines = 3;

struct Line {
  /// Without the span.
  llvm::StringRef text;
  /// With the span, which tells equal statements apart, and without indentation.
  llvm::StringRef identity;
  ir::Span origin;
};
using Lines = llvm::ArrayRef<Line>;

bool consumePosition(llvm::StringRef& text, ir::Position& position) {
  return !text.consumeInteger(10, position.line) && text.consume_front(":") &&
         !text.consumeInteger(10, position.column);
}

Line readLine(llvm::StringRef text) {
  auto [statement, rest] = text.rsplit('@');
  ir::Span span;
  if (consumePosition(rest, span.first)) {
    span.last = span.first;
    if ((!rest.consume_front("-") || consumePosition(rest, span.last)) && rest.empty())
      return {statement.rtrim(), text.ltrim(), span};
  }
  return {text, text.ltrim(), {}};
}

std::vector<Line> readLines(llvm::StringRef text) {
  std::vector<Line> lines;
  std::vector<ir::Span> open;
  for (const llvm::StringRef each : llvm::split(text.rtrim(), '\n')) {
    Line line = readLine(each.rtrim());
    if (line.identity.starts_with("}") && !open.empty()) {
      line.origin = open.back();
      open.pop_back();
    }
    if (!line.identity.starts_with("["))
      line.origin.last = line.origin.first;
    if (line.text.ends_with("{"))
      open.push_back(line.origin);
    lines.push_back(line);
  }
  return lines;
}

bool same(const Line& a, const Line& b) {
  return a.identity == b.identity && a.origin == b.origin;
}

/// How many lines of each come before the nearest one that both have.
std::pair<std::size_t, std::size_t> distancesToAgreement(Lines before, Lines after) {
  llvm::DenseMap<llvm::StringRef, std::size_t> seenBefore;
  llvm::DenseMap<llvm::StringRef, std::size_t> seenAfter;
  const auto isDistinctive = [](Lines lines, std::size_t index) {
    return index < lines.size() && !lines[index].identity.starts_with("}");
  };
  for (std::size_t index = 0; index < std::max(before.size(), after.size()); ++index) {
    if (isDistinctive(before, index)) {
      if (const auto found = seenAfter.find(before[index].identity); found != seenAfter.end())
        return {index, found->second};
      seenBefore.try_emplace(before[index].identity, index);
    }
    if (isDistinctive(after, index)) {
      if (const auto found = seenBefore.find(after[index].identity); found != seenBefore.end())
        return {found->second, index};
      seenAfter.try_emplace(after[index].identity, index);
    }
  }
  return {before.size(), after.size()};
}

void addLines(Listing& listing, const char* sign, Lines lines) {
  for (const Line& line : lines)
    listing.add(sign + line.text, line.origin);
}

/// Keeps only the lines that are near a change.
void addUnchanged(Listing& listing, Lines lines, bool followsChange, bool precedesChange) {
  const std::size_t head = followsChange ? contextLines : 0;
  const std::size_t tail = precedesChange ? contextLines : 0;
  if (lines.size() <= head + tail + 1) {
    addLines(listing, "  ", lines);
    return;
  }
  addLines(listing, "  ", lines.take_front(head));
  listing.add("⋯ " + llvm::Twine(lines.size() - head - tail) + " unchanged lines");
  addLines(listing, "  ", lines.take_back(tail));
}

} // namespace

Listing listIr(llvm::StringRef text) {
  Listing listing;
  addLines(listing, "", readLines(text));
  return listing;
}

Difference compareIr(llvm::StringRef before, llvm::StringRef after) {
  const std::vector<Line> allOld = readLines(before);
  const std::vector<Line> allNew = readLines(after);
  Lines oldLines = allOld;
  Lines newLines = allNew;
  Difference difference{Listing(mostLinesOfDifference)};
  for (bool followsChange = false;; followsChange = true) {
    const std::size_t unchanged =
        std::ranges::mismatch(oldLines, newLines, same).in1 - oldLines.begin();
    const bool atEnd = unchanged == oldLines.size() && unchanged == newLines.size();
    addUnchanged(difference.listing, newLines.take_front(unchanged), followsChange, !atEnd);
    if (atEnd)
      return difference;
    oldLines = oldLines.drop_front(unchanged);
    newLines = newLines.drop_front(unchanged);

    auto [removed, added] = distancesToAgreement(oldLines, newLines);
    // That search passes over closing braces.
    while (removed > 0 && added > 0 && same(oldLines[removed - 1], newLines[added - 1])) {
      --removed;
      --added;
    }
    addLines(difference.listing, "- ", oldLines.take_front(removed));
    addLines(difference.listing, "+ ", newLines.take_front(added));
    for (const Lines lines : {oldLines.take_front(removed), newLines.take_front(added)})
      for (const Line& line : lines)
        if (line.origin.known())
          difference.changed.push_back(line.origin);
    difference.linesRemoved += removed;
    difference.linesAdded += added;
    oldLines = oldLines.drop_front(removed);
    newLines = newLines.drop_front(added);
  }
}

} // namespace bfaot::page
