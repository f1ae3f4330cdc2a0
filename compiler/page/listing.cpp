#include "compiler/page/listing.h"

namespace bfaot::page {
namespace {

/// Precomputed output can make a line of megabytes.
constexpr std::size_t longestLine = 2000;

} // namespace

void Listing::add(const llvm::Twine& line, ir::Span origin) {
  if (lines == mostLines) {
    ++linesLeftOut;
    return;
  }
  if (runs.empty() || runs.back().origin != origin)
    runs.push_back({lines, origin});
  if (lines++ > 0)
    text += '\n';
  const std::string whole = line.str();
  text.append(whole, 0, longestLine);
  if (whole.size() > longestLine) {
    text += "…";
    ++linesCut;
  }
}

llvm::json::Value Listing::toJson() const {
  llvm::json::Array origins;
  for (const Run& run : runs)
    origins.push_back(llvm::json::Array{run.firstLine, spanToJson(run.origin)});
  return llvm::json::Object{{"text", validUtf8(text)},
                            {"origins", std::move(origins)},
                            {"linesLeftOut", linesLeftOut},
                            {"linesCut", linesCut}};
}

llvm::json::Array spanToJson(ir::Span span) {
  return llvm::json::Array{span.first.line, span.first.column, span.last.line, span.last.column};
}

std::string validUtf8(llvm::StringRef bytes) {
  return llvm::json::isUTF8(bytes) ? bytes.str() : llvm::json::fixUTF8(bytes);
}

} // namespace bfaot::page
