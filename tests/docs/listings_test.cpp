// Runs the commands in the README and in docs/, and compares what they print with the listings.
//
// In a `console` block, each line that starts with "$ " is a command for sh, and the lines below it
// are its standard output and error, then "[exit status N]" unless N is 0. A page's commands run in
// one new folder that holds docs/examples, with bfaot on the PATH. `$ cat NAME` of a file that is
// not there yet creates it from the listing. A comment on the line above a block can relax it:
//
//   <!-- listing: llvm-19 -->   compared only with LLVM 19 on x86-64
//   <!-- listing: varies -->    never compared, as with times; the commands must still succeed
//
// With BFAOT_REFRESH_DOCS set, the test rewrites the listings instead.
#include "tests/support/process.h"

#include <gtest/gtest.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Config/llvm-config.h>

#include <filesystem>

namespace bfaot::test {
namespace {

namespace fs = std::filesystem;
using llvm::StringRef;

#if LLVM_VERSION_MAJOR == 19 && defined(__x86_64__)
constexpr bool hasReferenceBackEnd = true;
#else
constexpr bool hasReferenceBackEnd = false;
#endif

std::vector<std::string> allPages() {
  std::vector<std::string> pages = {"README.md"};
  for (const fs::path& file : fs::directory_iterator(BFAOT_SOURCE_DIR "/docs"))
    if (file.extension() == ".md")
      pages.push_back("docs/" + file.filename().string());
  std::ranges::sort(pages);
  return pages;
}

StringRef takeLine(StringRef& text) {
  const auto [line, rest] = text.split('\n');
  text = rest;
  return line;
}

class Page {
public:
  Page() {
    fs::create_directory(folder.path("docs"));
    fs::copy(BFAOT_SOURCE_DIR "/docs/examples", folder.path("docs/examples"));
  }

  /// The page with each listing replaced by what its command prints.
  std::string refreshed(StringRef text) const {
    std::string result;
    for (StringRef previous; !text.empty();) {
      const StringRef line = takeLine(text);
      result += line.str() + "\n";
      EXPECT_TRUE(line != "```console" || text.starts_with("$ ")) << "a listing has no command";
      while (line == "```console" && text.starts_with("$ ")) {
        const StringRef command = takeLine(text);
        std::string listing;
        while (!text.empty() && !text.starts_with("$ ") && !text.starts_with("```"))
          listing += takeLine(text).str() + "\n";
        result += command.str() + "\n" + replay(command.drop_front(2), listing, previous);
      }
      previous = line;
    }
    return result;
  }

private:
  std::string replay(StringRef command, const std::string& listing, StringRef marker) const {
    if (StringRef name = command;
        name.consume_front("cat ") && !name.contains(' ') && !fs::exists(folder.path(name)))
      folder.write(name, listing);
    const ProcessResult result =
        run({.arguments = {"sh", "-c", "PATH=\"$0:$1:$PATH\"; exec 2>&1; " + command.str(),
                           BFAOT_BINARY_DIR, BFAOT_LLVM_TOOLS_DIR},
             .folder = folder.path()});
    if (marker == "<!-- listing: varies -->" ||
        (marker == "<!-- listing: llvm-19 -->" && !hasReferenceBackEnd)) {
      EXPECT_EQ(result.status, 0) << command.str() << "\n" << result.out;
      return listing;
    }
    // A refresh must not make a crash the documented behaviour.
    EXPECT_LT(result.status, 126) << command.str() << "\n" << result.out;
    std::string printed = result.out;
    if (!printed.empty() && printed.back() != '\n')
      printed += '\n';
    if (result.status != 0)
      printed += "[exit status " + std::to_string(result.status) + "]\n";
    return printed;
  }

  TempFolder folder;
};

using Listings = testing::TestWithParam<std::string>;

TEST_P(Listings, MatchRealOutput) {
  const std::string path = BFAOT_SOURCE_DIR "/" + GetParam();
  const std::string written = readFile(path);
  const std::string actual = Page().refreshed(written);
  if (std::getenv("BFAOT_REFRESH_DOCS") != nullptr && actual != written)
    EXPECT_EQ(llvm::toString(bench::writeFile(path, actual)), "");
  else
    EXPECT_EQ(written, actual) << "To accept the new output, run with BFAOT_REFRESH_DOCS=1.";
}

INSTANTIATE_TEST_SUITE_P(Docs, Listings, testing::ValuesIn(allPages()), [](const auto& page) {
  std::string name = fs::path(page.param).stem();
  std::erase_if(name, [](char c) { return !llvm::isAlnum(c); });
  return name;
});

} // namespace
} // namespace bfaot::test
