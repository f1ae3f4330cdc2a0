// The bfaot command: every error ends here, as a message and an exit status.
#include "compiler/driver/command_line.h"
#include "compiler/driver/compile.h"
#include "compiler/driver/execute.h"
#include "compiler/driver/out_of_memory.h"
#include "compiler/driver/usage_error.h"
#include "compiler/frontend/located_note.h"
#include "compiler/os/output_file.h"
#include "ir/limits.h"

#include <csignal>

namespace bfaot::driver {
namespace {

constexpr int faultStatus = 1;
constexpr int usageStatus = 2;

class Driver {
public:
  int run(llvm::ArrayRef<std::string> arguments) {
    llvm::Error error = serve(arguments);
    if (!error)
      return 0;
    const int status = error.isA<UsageError>() ? usageStatus : faultStatus;
    report(std::move(error));
    console.print(lastLine);
    return status;
  }

private:
  llvm::Error serve(llvm::ArrayRef<std::string> arguments) {
    llvm::Expected<Request> request = parseCommandLine(arguments);
    if (!request)
      return request.takeError();
    if (const auto* information = std::get_if<Information>(&*request))
      return os::writeOutput("-", information->text);
    return build(std::get<Options>(*request));
  }

  llvm::Error build(const Options& options) {
    color = usesColor(options.color);
    if (options.code)
      source = {"<command-line>", *options.code};
    else if (!options.input.empty())
      if (llvm::Error error = frontend::loadSource(options.input).moveInto(source))
        return error;
    if (!options.run)
      if (llvm::Error error = checkOutput(options))
        return error;

    frontend::DiagnosticFormatter formatter(source, color);
    Compilation compilation(options, source, formatter, console);
    llvm::Expected<std::string> bytes = compilation.run();
    lastLine = compilation.lastLine();
    console.endProgress();
    if (!bytes)
      return bytes.takeError();
    console.print(std::exchange(lastLine, {}));
    // No other thread is left by now, so this one alone decides when a signal is taken.
    if (options.run)
      return execute(*bytes, source.name);
    return os::writeOutput(options.output, *bytes, options.emit == Emit::Executable);
  }

  static llvm::Error checkOutput(const Options& options) {
    if (!options.input.empty() && os::wouldOverwrite(options.output, options.input))
      return llvm::createStringError("the output '" + options.output +
                                     "' would overwrite the source; name another with -o");
    return os::checkWritable(options.output);
  }

  void report(llvm::Error error) {
    frontend::DiagnosticFormatter formatter(source, color);
    llvm::handleAllErrors(
        std::move(error),
        [&](const ir::LocatedError& located) {
          using enum frontend::Severity;
          console.print(
              formatter.withExcerpt({located.isA(frontend::LocatedNote::classID()) ? Note : Error,
                                     located.position, located.text, located.hint}));
        },
        [&](const llvm::ErrorInfoBase& other) {
          console.print(formatter.headline("bfaot", {.text = other.message()}));
        });
  }

  Console console;
  frontend::Source source;
  std::string lastLine;
  bool color = usesColor(Color::Auto);
};

} // namespace
} // namespace bfaot::driver

int main(int argc, char** argv) {
  using namespace bfaot;
  driver::exitWhenOutOfMemory(driver::faultStatus);
  // Passing a limit on file size is then an error like any other.
  std::signal(SIGXFSZ, SIG_IGN);
  const std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  int status = 0;
  ir::runOnLargeStack([&] { status = driver::Driver().run(arguments); });
  return status;
}
