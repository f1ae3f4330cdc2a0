// The source, as web/source_text.js reads it.
#pragma once

#include <llvm/Support/JSON.h>

namespace bfaot::page {

/// The text has one code point for each column that the front end counts, and a line feed for each
/// line. So it has no carriage return of its own, and `>\r784\r` can stand for a run of 784.
llvm::json::Object sourceToJson(std::string_view source);

} // namespace bfaot::page
