// Messages about the source, and how they look.
#pragma once

#include "compiler/frontend/cursor.h"
#include "compiler/frontend/source.h"

#include <string>
#include <string_view>

namespace bfaot::frontend {

enum class Severity : std::uint8_t { Error, Warning, Remark, Note };

std::string_view nameOf(Severity severity);

struct Diagnostic {
  Severity severity = Severity::Error;
  ir::Position position = {};
  std::string text;
  std::string hint = {};
  /// Of a warning.
  std::string_view name = {};
  /// Where what it is about ends, if that is more than one character.
  ir::Position last = {};
};

/// Whatever it returns is safe for a terminal: control characters and stray bytes are spelled out.
class DiagnosticFormatter {
public:
  DiagnosticFormatter(const Source& source, bool color)
      : source(source), color(color), lineStart(source.text) {}

  /// `origin:line:col: severity: text`, on one line.
  std::string headline(std::string_view origin, const Diagnostic& diagnostic) const;
  /// Adds the source line, a caret and the hint. Quickest when called in source order.
  std::string withExcerpt(const Diagnostic& diagnostic);

private:
  std::string paint(std::string_view text, std::string_view style) const;
  std::string excerpt(ir::Position position);

  const Source& source;
  bool color;
  /// Of the line that was shown last.
  Cursor lineStart;
};

} // namespace bfaot::frontend
