// Joins the files in web/ and the data of one compile into one HTML document.
#pragma once

#include <llvm/Support/JSON.h>

namespace bfaot::page {

std::string documentWith(const llvm::json::Value& data);

} // namespace bfaot::page
