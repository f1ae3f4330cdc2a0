// Which emulator runs each target's programs.
#include "tests/support/targets.h"

#include "tests/support/wine.h"

#include <sys/utsname.h>

namespace bfaot::test {
namespace {

std::string architectureOf(const std::string& target) {
  return target.substr(0, target.find('-'));
}

} // namespace

std::vector<std::string> linuxTargets() {
  return {"x86_64-linux-gnu", "aarch64-linux-gnu", "riscv64-linux-gnu"};
}

std::vector<std::string> allTargets() {
  std::vector<std::string> targets = linuxTargets();
  targets.emplace_back("wasm32-wasi");
  return targets;
}

std::string hostTarget() {
  utsname system = {};
  uname(&system);
  return std::string(system.machine) + "-linux-gnu";
}

std::vector<std::string> otherTargets() {
  std::vector<std::string> targets = allTargets();
  std::erase(targets, hostTarget());
  return targets;
}

std::vector<std::string> commandFor(const std::string& target, const std::string& path) {
  if (target == hostTarget())
    return {path};
  if (target == "wasm32-wasi")
    return {"node", "--no-warnings", BFAOT_SOURCE_DIR "/runtime/run_wasi.mjs", path};
  if (target == windowsTarget)
    return underWine(path);
  return {"qemu-" + architectureOf(target), path};
}

std::string targetTestName(const testing::TestParamInfo<std::string>& info) {
  return architectureOf(info.param);
}

} // namespace bfaot::test
