// The way from a loaded source to the bytes of the output.
#pragma once

#include "compiler/driver/console.h"
#include "compiler/driver/messages.h"
#include "compiler/driver/options.h"
#include "compiler/driver/proving.h"
#include "compiler/driver/reports.h"
#include "compiler/driver/run/early_run.h"
#include "compiler/page/page.h"
#include "compiler/profile/time_profile.h"

namespace bfaot::driver {

class Compilation {
public:
  Compilation(const Options& options, const frontend::Source& source, Messages& messages,
              Console& console)
      : options(options), source(source), messages(messages), console(console) {}

  /// Prints warnings and reports on the way. Needs a large stack. With --run, the program may end
  /// the process from in here.
  llvm::Expected<std::string> run();
  /// For after any error.
  std::string lastLine() const { return proving ? proving->summary() : ""; }

private:
  llvm::Expected<ir::Program> parse();
  llvm::Error warn(const ir::Program& program);
  llvm::Error optimize(ir::Program& program);
  llvm::Expected<std::string> emit(const ir::Program& program);

  const Options& options;
  const frontend::Source& source;
  Messages& messages;
  Console& console;
  StageTimes times;
  std::unique_ptr<Proving> proving;
  std::optional<EarlyRun> earlyRun;
  /// Filled only for the next two.
  frontend::SourceLoops loops;
  std::optional<page::Page> page;
  std::optional<profile::TimeProfile> timeProfile;
};

} // namespace bfaot::driver
