// Whole files, and folders that remove themselves.
#pragma once

#include <llvm/Support/Error.h>

#include <string>
#include <string_view>
#include <utility>

namespace bfaot::bench {

llvm::Expected<std::string> readFile(const std::string& path);
/// As the compiler writes its output. The path `-` is standard output.
llvm::Error writeFile(const std::string& path, std::string_view bytes);

/// A new folder under TMPDIR, removed with all that it holds when the object goes.
class ScratchFolder {
public:
  static llvm::Expected<ScratchFolder> create();
  ScratchFolder(ScratchFolder&& other) noexcept : root(std::exchange(other.root, {})) {}
  ~ScratchFolder();

  const std::string& path() const { return root; }
  std::string path(std::string_view name) const { return root + "/" + std::string(name); }

private:
  explicit ScratchFolder(std::string root) : root(std::move(root)) {}

  std::string root;
};

} // namespace bfaot::bench
