// The bfaot command: every error ends here, as a message and an exit status.
#include "compiler/driver/arguments.h"
#include "compiler/driver/command_line.h"
#include "compiler/driver/compile.h"
#include "compiler/driver/execute.h"
#include "compiler/driver/out_of_memory.h"
#include "compiler/driver/trials/try_dialects.h"
#include "compiler/driver/usage_error.h"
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
    if (asksForSarif(arguments))
      messages.startLog();
    llvm::Error error = serve(arguments);
    const int failure = error.isA<UsageError>() ? usageStatus : faultStatus;
    const int status = error ? failure : 0;
    messages.show(std::move(error));
    console.print(lastLine);
    messages.endLog(status);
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
    messages.setColor(options.color);
    if (options.code)
      source = {"<command-line>", *options.code};
    else if (!options.input.empty())
      if (llvm::Error error = frontend::loadSource(options.input).moveInto(source))
        return error;
    if (options.trialInput)
      return printTrials(options);
    if (!options.input.empty() && os::wouldOverwrite(options.profileOutput, options.input))
      return llvm::createStringError("the profile '" + options.profileOutput +
                                     "' would overwrite the source");
    if (!options.output.empty())
      if (llvm::Error error = checkOutput(options))
        return error;

    Compilation compilation(options, source, messages, console);
    llvm::Expected<std::string> bytes = compilation.run();
    lastLine = compilation.lastLine();
    console.endProgress();
    if (!bytes)
      return bytes.takeError();
    console.print(std::exchange(lastLine, {}));
    if (options.checkOnly)
      return llvm::Error::success();
    // No other thread is left by now, so this one alone decides when a signal is taken.
    if (options.run) {
      messages.endLog(0);
      return execute(*bytes, source.name);
    }
    return os::writeOutput(options.output, *bytes, options.emit == Emit::Executable);
  }

  llvm::Error printTrials(const Options& options) {
    llvm::Expected<std::string> report = tryDialects(options, source, messages, console);
    console.endProgress();
    return report ? os::writeOutput("-", *report) : report.takeError();
  }

  static llvm::Error checkOutput(const Options& options) {
    if (!options.input.empty() && os::wouldOverwrite(options.output, options.input))
      return llvm::createStringError("the output '" + options.output +
                                     "' would overwrite the source; name another with -o");
    return os::checkWritable(options.output);
  }

  Console console;
  frontend::Source source;
  Messages messages{source, console};
  std::string lastLine;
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
