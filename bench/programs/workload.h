// Programs to measure, with their inputs and right outputs, and the ways to name them.
#pragma once

#include <llvm/Support/Error.h>

#include <optional>
#include <string>
#include <vector>

namespace bfaot::bench {

struct Workload {
  std::string name = {};
  std::string programPath = {};
  unsigned cellBits = 8;
  /// As `--eof` spells it.
  std::string eof = "unchanged";
  std::string input = {};
  std::optional<std::string> expected = std::nullopt;
  std::string set = {};
};

/// The path is a program, a folder of programs, or a manifest (`.tsv`). NAME.in and NAME.out beside
/// a program are its input and output. What a manifest does not say is taken from `defaults`.
llvm::Expected<std::vector<Workload>> loadWorkloads(const std::string& path,
                                                    const Workload& defaults = {});

} // namespace bfaot::bench
