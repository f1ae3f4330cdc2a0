// Running programs for Windows.
#pragma once

#include <string>
#include <vector>

namespace bfaot::test {

inline constexpr const char* windowsTarget = "x86_64-windows-gnu";

/// The arguments that run a program under a Wine of this process's own, which the first call sets
/// up and the process's end removes. Setting up takes seconds, so only runtime_tests calls this,
/// from tests whose names start with Wine. CTest runs those in one process.
std::vector<std::string> underWine(const std::string& path);

} // namespace bfaot::test
