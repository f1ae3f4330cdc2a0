#pragma once

#include <string_view>

namespace bfaot::passes {

/// For trial runs that have no other. Most programs get into their main loops with it.
inline constexpr std::string_view madeUpInput = "9\n7\n12\nthe quick fox 345\n";

} // namespace bfaot::passes
