// Reading a source file and decoding it, so that the rest of the compiler sees one kind of text.
#pragma once

#include <llvm/Support/Error.h>

#include <cstddef>
#include <string>

namespace bfaot::frontend {

constexpr std::size_t maxSourceBytes = std::size_t{512} << 20;

struct Source {
  /// As messages show it.
  std::string name;
  /// With no byte-order mark. UTF-16 and UTF-32 have become UTF-8; any other bytes are as saved.
  std::string text;
};

/// `-` is standard input. Stops reading as soon as the size limit is passed.
llvm::Expected<Source> loadSource(const std::string& path);

/// From the bytes of a file to Source::text.
std::string decode(std::string bytes);

} // namespace bfaot::frontend
