// Runs the stages in order: parse, warn, optimize, emit.
#include "compiler/driver/compile.h"

#include "compiler/backend/codegen.h"
#include "compiler/backend/exported_function.h"
#include "compiler/backend/linker.h"
#include "compiler/c/emit_c.h"
#include "compiler/driver/dialect.h"
#include "compiler/frontend/warnings.h"
#include "compiler/os/threads.h"
#include "ir/limits.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"

#include <fmt/core.h>

#include <map>

namespace bfaot::driver {
namespace {

constexpr std::size_t maxRepeatsOfWarning = 5;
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

} // namespace

llvm::Expected<std::string> Compilation::run() {
  if (options.emit == Emit::Header)
    return backend::headerFor(options.exportName);
  llvm::Expected<ir::Program> program = parse();
  if (!program)
    return program.takeError();
  if (llvm::Error error = warn(*program))
    return error;
  if (options.emit == Emit::Html)
    page.emplace(source, options.language, *program);
  if (options.language != frontend::Language::Ir)
    frontend::lowerDialect(*program);
  if (llvm::Error error = optimize(*program))
    return error;
  llvm::Expected<std::string> bytes = emit(*program);
  if (bytes && options.timePasses)
    console.print(times.table());
  return bytes;
}

llvm::Expected<ir::Program> Compilation::parse() {
  console.setActivity("parsing");
  frontend::Options settings{options.language, machineFor(options), options.profile,
                             options.debugHash};
  settings.words = options.words;
  settings.bangInput = options.bangInput;
  // A debugger must find code at every position.
  if (options.debugInfo)
    settings.mostRunsUnshared = UINT64_MAX;
  llvm::Expected<ir::Program> program = frontend::parse(source, settings);
  times.endStage("parse");
  if (program && options.language == frontend::Language::Ir)
    if (llvm::Error error = checkAgreesWithIr(options, *program))
      return error;
  return program;
}

llvm::Error Compilation::warn(const ir::Program& program) {
  if (options.noWarnings)
    return llvm::Error::success();
  std::map<std::string_view, std::size_t> counts;
  for (frontend::Diagnostic& warning :
       frontend::findWarnings(source, options.language, program, options.words.has_value())) {
    if (llvm::is_contained(options.silencedWarnings, warning.name) ||
        ++counts[warning.name] > maxRepeatsOfWarning)
      continue;
    if (options.warningsAreErrors)
      warning.severity = frontend::Severity::Error;
    console.print(formatter.withExcerpt(warning));
  }
  for (const auto& [name, count] : counts)
    if (count > maxRepeatsOfWarning)
      console.print(formatter.headline(
          source.name, {.severity = frontend::Severity::Note,
                        .text = fmt::format("{} more not shown", count - maxRepeatsOfWarning),
                        .name = name}));
  times.endStage("warnings");
  if (options.warningsAreErrors && !counts.empty())
    return llvm::createStringError("stopping, since -Werror makes warnings errors");
  return llvm::Error::success();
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
    if (llvm::is_contained(options.printAfter, report.pass))
      console.print(fmt::format("// IR after {}\n{}\n", report.pass->name, ir::toString(current)));
    inspect(report.pass->name, report.rewrites);
    if (proving && firstBreakage.empty())
      proving->check(*report.pass, current);
    if (page)
      page->addPass(report, current);
    times.endStage(report.pass->name, report.seconds);
    ++passesDone;
    announceNextPass();
  };

  if (!options.printAfter.empty() &&
      std::ranges::find_first_of(options.pipeline, options.printAfter) == options.pipeline.end())
    console.print(formatter.headline("bfaot", {.severity = frontend::Severity::Note,
                                               .text = "no pass that --print-after names is run"}));
  inspect("(parse)", 0);
  announceNextPass();
  passes::PipelineOptions settings{options.evalSteps, options.remarks || page, afterPass};
  settings.runOnThreads = [&](llvm::function_ref<void()> work) {
    os::runOnThreads(options.jobs, threadStackBytes, [&] { ir::runOnLargeStack(work); });
  };
  if (options.training)
    if (llvm::Error error = frontend::readFile(*options.training).moveInto(settings.trainingInput))
      return error;
  const std::vector<passes::Remark> remarks =
      passes::runPipeline(program, options.pipeline, settings);
  if (page)
    page->addRemarks(remarks);
  if (page && settings.trainingInput)
    page->addTrialRun(program, *settings.trainingInput);
  std::string lines;
  for (const passes::Remark& remark : remarks)
    lines += formatter.headline(program.sourceName,
                                {frontend::Severity::Remark, remark.position, remark.text});
  if (options.remarks)
    console.print(lines);
  if (options.stats)
    console.print(statistics.table());
  if (proving) {
    console.print(proving->reports(formatter));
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
                                           .mayBeShared =
                                               options.emit != Emit::Executable && !exported,
                                           .exportName = options.exportName,
                                           .jobs = options.jobs,
                                           .onProgress = onProgress};
  if (page) {
    llvm::Expected<std::string> html = page->finish(program, codegen);
    times.endStage("page");
    return html;
  }
  if (const std::optional<backend::Listing> kind =
          listingFor(options.emit, exported || !backend::canMergeObjects(*options.target))) {
    llvm::Expected<std::string> listing = backend::emitListing(program, *kind, codegen);
    times.endStage("codegen");
    return listing;
  }
  llvm::Expected<std::vector<std::string>> objects = backend::emitObjects(program, codegen);
  if (!objects)
    return objects.takeError();
  times.endStage("codegen");

  console.setActivity("linking");
  llvm::Expected<std::string> linked =
      options.emit == Emit::Object
          ? backend::mergeObjects(*options.target, *objects)
          : backend::linkExecutable(*options.target, *objects, options.debugInfo);
  times.endStage("link");
  return linked;
}

} // namespace bfaot::driver
