// Runs the stages in order: parse, warn, optimize, emit.
#include "compiler/driver/compile.h"

#include "compiler/backend/codegen.h"
#include "compiler/backend/exported_function.h"
#include "compiler/backend/linker.h"
#include "compiler/c/emit_c.h"
#include "compiler/driver/dialect.h"
#include "compiler/driver/linking_advice.h"
#include "compiler/frontend/warnings.h"
#include "compiler/os/threads.h"
#include "ir/limits.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"

#include <fmt/core.h>

namespace bfaot::driver {
namespace {

/// Only to switch to a large one from.
constexpr std::size_t threadStackBytes = std::size_t{256} << 10;

std::optional<backend::Listing> listingFor(Emit emit, bool needsOneModule) {
  if (emit == Emit::Object && needsOneModule)
    return backend::Listing::Object;
  if (emit == Emit::Assembly)
    return backend::Listing::Assembly;
  if (emit == Emit::LlvmText)
    return backend::Listing::LlvmText;
  if (emit == Emit::Bitcode)
    return backend::Listing::Bitcode;
  return std::nullopt;
}

frontend::Options parsingOptions(const Options& options) {
  frontend::Options settings{options.language, machineFor(options), options.profile,
                             options.debugHash};
  settings.words = options.words;
  settings.counts = options.counts;
  settings.bangInput = options.bangInput;
  settings.namesFaults = options.exportName.empty();
  // At -O0 a debugger finds code at every position.
  if (options.debugInfo && options.level == 0 && !options.checkOnly)
    settings.mostRunsUnshared = UINT64_MAX;
  return settings;
}

} // namespace

llvm::Expected<std::string> Compilation::run() {
  if (options.emit == Emit::Header && !options.checkOnly)
    return backend::headerFor(options.exportName);
  llvm::Expected<ir::Program> program = parse();
  if (!program)
    return program.takeError();
  if (llvm::Error error = warn(*program))
    return error;
  if (options.checkOnly)
    return "";
  if (options.emit == Emit::Html)
    page.emplace(source, options.language, *program, loops);
  if (options.language != frontend::Language::Ir)
    frontend::lowerDialect(*program);
  if (EarlyRun::suits(options, *program)) {
    console.endProgress();
    messages.endLog(0);
    earlyRun.emplace(options, *program);
  }
  if (llvm::Error error = optimize(*program))
    return error;
  llvm::Expected<std::string> bytes = emit(*program);
  if (bytes && options.timePasses)
    console.print(times.table());
  return bytes;
}

llvm::Expected<ir::Program> Compilation::parse() {
  console.setActivity("parsing");
  frontend::Options settings = parsingOptions(options);
  if (options.profileTime)
    timeProfile.emplace(source.text, loops);
  if (timeProfile || options.emit == Emit::Html)
    settings.onCommand = [this](const frontend::Command& command) {
      loops.see(command);
      if (timeProfile)
        timeProfile->see(command);
    };
  llvm::Expected<ir::Program> program = frontend::parse(source, settings);
  if (program && settings.onCommand)
    loops.findCopies(*program);
  times.endStage("parse");
  if (program && options.language == frontend::Language::Ir)
    if (llvm::Error error = checkAgreesWithIr(options, *program))
      return error;
  return program;
}

llvm::Error Compilation::warn(const ir::Program& program) {
  if (options.warnings.showsNone)
    return llvm::Error::success();
  std::vector<frontend::Diagnostic> warnings = frontend::findWarnings(
      source, parsingOptions(options), program, options.warnings.wantsGuesses());
  times.endStage("warnings");
  return messages.showWarnings(std::move(warnings), options.warnings);
}

llvm::Error Compilation::optimize(ir::Program& program) {
  if (options.prove)
    if (llvm::Error error = Proving::start(program, options).moveInto(proving))
      return error;
  PassStatistics statistics;
  std::string firstBreakage;
  const auto inspect = [&](std::string_view stage, std::size_t rewrites) {
    if (options.stats)
      statistics.add(stage, rewrites, program);
    if (options.verifyEach && firstBreakage.empty())
      if (llvm::Error error = ir::verify(program))
        firstBreakage = fmt::format("invalid IR after {}: {}", stage, toString(std::move(error)));
  };
  std::size_t passesDone = 0;
  const auto announceNextPass = [&] {
    if (passesDone < options.pipeline.size())
      console.setActivity(
          fmt::format("optimizing, pass {} of {}", passesDone + 1, options.pipeline.size()));
  };
  const auto afterPass = [&](const passes::PassReport& report, const ir::Program& current) {
    if (llvm::is_contained(options.printAfter, report.pass) ||
        (options.printsChanges && report.rewrites > 0))
      console.print(fmt::format("// IR after {}\n{}\n", report.pass->name, ir::toString(current)));
    inspect(report.pass->name, report.rewrites);
    if (proving && firstBreakage.empty())
      proving->check(*report.pass, current);
    if (page)
      page->addPass(report, current);
    times.endStage(report.pass->name, report.seconds);
    ++passesDone;
    if (earlyRun)
      earlyRun->afterPass(report, current);
    announceNextPass();
  };

  if (!options.printAfter.empty() &&
      std::ranges::find_first_of(options.pipeline, options.printAfter) == options.pipeline.end())
    messages.showBriefly("", {.severity = frontend::Severity::Note,
                              .text = "no pass that --print-after names is run"});
  inspect("(parse)", 0);
  announceNextPass();
  passes::PipelineOptions settings{options.evalSteps, options.remarks || page || timeProfile,
                                   afterPass};
  settings.runOnThreads = [&](llvm::function_ref<void()> work) {
    os::runOnThreads(options.jobs, threadStackBytes, [&] { ir::runOnLargeStack(work); });
  };
  if (earlyRun)
    settings.trialRun = [this](const ir::Program& now) { return earlyRun->countEntries(now); };
  if (options.training)
    if (llvm::Error error = frontend::readFile(*options.training).moveInto(settings.trainingInput))
      return error;
  const std::vector<passes::Remark> remarks =
      passes::runPipeline(program, options.pipeline, settings);
  if (earlyRun)
    earlyRun->afterLastPass(program);
  if (page)
    page->addRemarks(remarks);
  if (timeProfile)
    timeProfile->addRemarks(remarks);
  if (page && settings.trainingInput)
    page->addTrialRun(program, *settings.trainingInput);
  if (options.remarks)
    for (const passes::Remark& remark : remarks)
      messages.showBriefly(program.sourceName, {.severity = frontend::Severity::Remark,
                                                .position = remark.position,
                                                .text = remark.text,
                                                .last = remark.span.last});
  if (options.stats)
    console.print(statistics.table());
  if (proving) {
    proving->report(messages, console);
    if (llvm::Error error = proving->refutations())
      return error;
  }
  return firstBreakage.empty() ? llvm::Error::success() : llvm::createStringError(firstBreakage);
}

llvm::Expected<std::string> Compilation::emit(const ir::Program& program) {
  if (options.emit == Emit::Ir || options.emit == Emit::C) {
    console.setActivity("printing");
    std::string text = options.emit == Emit::C ? c::emit(program) : ir::toString(program);
    times.endStage("print");
    return text;
  }

  console.setActivity("generating code");
  const auto onProgress = [this](std::size_t done, std::size_t total) {
    console.setActivity(fmt::format("generating code, part {} of {}", done, total));
  };
  const bool exported = !options.exportName.empty();
  const backend::CodegenOptions codegen = {.target = options.target,
                                           .cpu = options.cpu,
                                           .level = options.level,
                                           .debugInfo = options.debugInfo,
                                           .runsOnce = earlyRun.has_value(),
                                           .mayBeShared =
                                               options.emit != Emit::Executable && !exported,
                                           .exportName = options.exportName,
                                           .profileOutput = options.profileOutput,
                                           .jobs = options.jobs,
                                           .onProgress = onProgress};
  if (page) {
    llvm::Expected<std::string> html = page->finish(program, codegen);
    times.endStage("page");
    return html;
  }
  if (timeProfile) {
    llvm::Expected<std::string> executable = timeProfile->finish(program, codegen);
    times.endStage("codegen");
    return executable;
  }
  if (const std::optional<backend::Listing> kind =
          listingFor(options.emit, backend::needsOneModule(program, codegen))) {
    llvm::Expected<std::string> listing = backend::emitListing(program, *kind, codegen);
    times.endStage("codegen");
    if (listing && options.emit == Emit::LlvmText)
      listing->insert(0, linkingComment(options));
    return listing;
  }
  llvm::Expected<std::vector<std::string>> objects = backend::emitObjects(program, codegen);
  if (!objects)
    return objects.takeError();
  times.endStage("codegen");

  if (earlyRun)
    return backend::linkReplay(*options.target, *objects, earlyRun->end());
  console.setActivity("linking");
  llvm::Expected<std::string> linked =
      options.emit == Emit::Object
          ? backend::mergeObjects(*options.target, *objects)
          : backend::linkExecutable(*options.target, *objects, options.debugInfo);
  if (linked && exported)
    linked = backend::localizeHidden(std::string(std::move(*linked)));
  times.endStage("link");
  return linked;
}

} // namespace bfaot::driver
