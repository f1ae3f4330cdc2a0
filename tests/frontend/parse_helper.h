// What the front end makes of a text, as a string to compare.
#pragma once

#include "compiler/frontend/encoding.h"
#include "compiler/frontend/frontend.h"
#include "compiler/frontend/warnings.h"
#include "ir/located_error.h"
#include "ir/text/printer.h"

namespace bfaot::frontend {

/// The statements, or else the error.
inline std::string lower(const std::string& text, const Options& options = {}) {
  llvm::Expected<ir::Program> program = parse({"t.bf", text}, options);
  return program ? ir::toString(program->body, options.machine.width)
                 : llvm::toString(program.takeError());
}

/// The statements with their spans, for the bytes of a file.
inline std::string lowerWithSpans(const std::string& bytes, const Options& options = {}) {
  const std::string text = ir::toString(llvm::cantFail(parse({"t.bf", decode(bytes)}, options)));
  return text.substr(text.find("\n\n") + 2);
}

/// Every error or warning, with its hint.
inline std::string messages(const std::string& text, const Options& options = {}) {
  const Source source = {"t.bf", text};
  DiagnosticFormatter formatter(source, false);
  std::string result;
  if (llvm::Expected<ir::Program> program = parse(source, options))
    for (const Diagnostic& warning : findWarnings(source, options, *program))
      result += formatter.withExcerpt(warning);
  else
    llvm::handleAllErrors(program.takeError(), [&](const ir::LocatedError& error) {
      result += formatter.withExcerpt({Severity::Error, error.position, error.text, error.hint});
    });
  return result;
}

inline Options withTapeSize(std::uint64_t cells, unsigned bits = 8) {
  return {.machine = {.width = {bits}, .tapeSize = cells}};
}

} // namespace bfaot::frontend
