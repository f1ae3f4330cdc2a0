// The bfaot command: every error ends here, as a message and an exit status.
#include "compiler/driver/command_line.h"
#include "compiler/driver/compile.h"
#include "compiler/driver/output.h"
#include "compiler/driver/usage_error.h"
#include "ir/limits.h"
#include "ir/located_error.h"

#include <llvm/Support/ErrorHandling.h>

#include <new>
#include <unistd.h>

namespace bfaot::driver {
namespace {

constexpr int faultStatus = 1;
constexpr int usageStatus = 2;

/// LLVM is built without exceptions, so a failed allocation cannot unwind to main. Nothing is left
/// to clean up: no file is opened for the output until all of it is in memory.
[[noreturn]] void exitOutOfMemory() {
  std::ignore = writeAll(STDERR_FILENO, "bfaot: error: out of memory\n");
  _exit(faultStatus);
}

class Driver {
public:
  int run(llvm::ArrayRef<std::string> arguments) {
    llvm::Error error = serve(arguments);
    if (!error)
      return 0;
    const int status = error.isA<UsageError>() ? usageStatus : faultStatus;
    report(std::move(error));
    return status;
  }

private:
  llvm::Error serve(llvm::ArrayRef<std::string> arguments) {
    llvm::Expected<Request> request = parseCommandLine(arguments);
    if (!request)
      return request.takeError();
    if (const auto* information = std::get_if<Information>(&*request))
      return writeOutput("-", information->text, /*executable=*/false);
    return build(std::get<Options>(*request));
  }

  llvm::Error build(const Options& options) {
    color = usesColor(options.color);
    if (llvm::Error error = frontend::loadSource(options.input).moveInto(source))
      return error;
    if (!options.run)
      if (llvm::Error error = checkOutput(options.output, options.input))
        return error;

    frontend::DiagnosticFormatter formatter(source, color);
    std::optional<llvm::Expected<std::string>> bytes;
    ir::runOnLargeStack(
        [&] { bytes.emplace(Compilation(options, source, formatter, console).run()); });
    console.endProgress();
    if (!*bytes)
      return bytes->takeError();
    // No other thread is left by now, so this one alone decides when a signal is taken.
    if (options.run)
      return execute(**bytes, source.name);
    return writeOutput(options.output, **bytes, options.emit == Emit::Executable);
  }

  void report(llvm::Error error) {
    frontend::DiagnosticFormatter formatter(source, color);
    llvm::handleAllErrors(
        std::move(error),
        [&](const ir::LocatedError& located) {
          console.print(formatter.withExcerpt(
              {frontend::Severity::Error, located.position, located.text, located.hint}));
        },
        [&](const llvm::ErrorInfoBase& other) {
          console.print(formatter.headline("bfaot", {.text = other.message()}));
        });
  }

  Console console;
  frontend::Source source;
  bool color = usesColor(Color::Auto);
};

} // namespace
} // namespace bfaot::driver

int main(int argc, char** argv) {
  std::set_new_handler(bfaot::driver::exitOutOfMemory);
  llvm::install_bad_alloc_error_handler(
      [](void*, const char*, bool) { bfaot::driver::exitOutOfMemory(); });
  return bfaot::driver::Driver().run(
      std::vector<std::string>(argv + std::min(argc, 1), argv + argc));
}
