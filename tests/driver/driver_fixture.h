// A folder to run the real compiler in.
#pragma once

#include "tests/support/process.h"

#include <gmock/gmock.h>

#include <unistd.h>

namespace bfaot::driver {

using test::ProcessResult;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

inline constexpr std::array levels = {"-O0", "-O1", "-O2", "-O3"};
/// Copies its input, under the default rule for end of input.
constexpr const char* copyProgram = ",[.[-],]";

#if defined(__SANITIZE_ADDRESS__)
constexpr bool sanitized = true;
#elif defined(__has_feature)
constexpr bool sanitized = __has_feature(address_sanitizer);
#else
constexpr bool sanitized = false;
#endif

class DriverTest : public testing::Test, public test::TempFolder {
protected:
  /// In the script, `bfaot` is the compiler under test.
  ProcessResult shell(const std::string& script, std::string input = {}) const {
    return test::run({.arguments = {"sh", "-c", "PATH=\"$0:$PATH\"; " + script, BFAOT_BINARY_DIR},
                      .input = std::move(input),
                      .folder = path()});
  }

  /// Without the rights of root, whom permissions and limits on threads do not bind. The compiler
  /// is
  /// `./bfaot`, since the build folder may be closed to others.
  ProcessResult shellAsUser(const std::string& command) const {
    const std::string user = geteuid() == 0 ? "setpriv --reuid=65534 " : "";
    return shell("chmod a+rx . && cp \"$0/bfaot\" . && chmod a+r * && mkdir -pm777 tmp && "
                 "TMPDIR=tmp " +
                 user + command);
  }

  /// Compiles `source` as p.bf and runs it.
  ProcessResult run(const std::string& source, std::vector<std::string> flags,
                    std::string input = {}) const {
    write("p.bf", source);
    flags.insert(flags.end(), {"--run", "--run-steps=0", "p.bf"});
    return bfaot(std::move(flags), std::move(input));
  }
};

} // namespace bfaot::driver
