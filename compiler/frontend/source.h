// Reading a source file.
#pragma once

#include <llvm/Support/Error.h>

#include <cstddef>
#include <string>

namespace bfaot::frontend {

constexpr std::size_t maxSourceBytes = std::size_t{512} << 20;

struct Source {
  /// As messages show it.
  std::string name;
  /// As decode() leaves it.
  std::string text;
};

/// `-` is standard input. Stops reading as soon as the size limit is passed.
llvm::Expected<std::string> readFile(const std::string& path);
/// The same, decoded.
llvm::Expected<Source> loadSource(const std::string& path);

} // namespace bfaot::frontend
