// Running programs that were compiled for any of the targets.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

namespace bfaot::test {

/// As `--target` spells them. Windows is in none of these lists: see wine.h.
std::vector<std::string> linuxTargets();
std::vector<std::string> allTargets();
std::string hostTarget();
/// All but the host.
std::vector<std::string> otherTargets();

/// The arguments that run a program: by itself, under qemu-user, Node's WASI or Wine.
std::vector<std::string> commandFor(const std::string& target, const std::string& path);

/// Names a parameterized test after the target's architecture.
std::string targetTestName(const testing::TestParamInfo<std::string>& info);

} // namespace bfaot::test
