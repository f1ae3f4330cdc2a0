// What the front end makes of a text, as a string to compare.
#pragma once

#include "compiler/frontend/frontend.h"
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

inline Options withTapeSize(std::uint64_t cells, unsigned bits = 8) {
  return {.machine = {.width = {bits}, .tapeSize = cells}};
}

} // namespace bfaot::frontend
