// Gathers and filters workloads.
#include "bench/tool/selection.h"

#include "bench/programs/large_program.h"

#include <fmt/format.h>
#include <llvm/Support/GlobPattern.h>

#include <set>

namespace bfaot::bench {
namespace {

using Workloads = std::vector<Workload>;

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

/// The files of bench/workloads, so that the installed tool needs nothing beside it.
constexpr EmbeddedFile builtInFiles[] = {
#include "built_in_workloads.inc"
};

llvm::Expected<Workloads> gather(const Options& options, const ScratchFolder& folder) {
  if (options.paths.empty() && options.yardstick.empty()) {
    for (const EmbeddedFile& file : builtInFiles)
      if (llvm::Error error = writeFile(folder.path(file.name), file.text))
        return error;
    return loadWorkloads(folder.path());
  }
  Workloads all;
  for (const std::string& path : options.paths) {
    auto some = loadWorkloads(path, options.defaults);
    if (!some)
      return some;
    llvm::append_range(all, *some);
  }
  return all;
}

/// Keeps the workloads whose field matches a pattern, or those whose field matches none.
llvm::Error filter(Workloads& workloads, std::string Workload::* field,
                   llvm::ArrayRef<std::string> patterns, bool keepMatches) {
  std::set<std::string> matches;
  for (const std::string& pattern : patterns) {
    auto glob = llvm::GlobPattern::create(pattern);
    if (!glob)
      return glob.takeError();
    bool used = false;
    for (const Workload& workload : workloads)
      if (glob->match(workload.*field)) {
        matches.insert(workload.*field);
        used = true;
      }
    if (!used)
      return llvm::createStringError(
          fmt::format("no {} matches '{}'", field == &Workload::set ? "set" : "program", pattern));
  }
  if (!patterns.empty())
    std::erase_if(workloads,
                  [&](auto& each) { return matches.contains(each.*field) != keepMatches; });
  return llvm::Error::success();
}

llvm::Error addGenerated(Workloads& workloads, double megabytes, const ScratchFolder& folder) {
  const LargeProgram program = generateLargeProgram(static_cast<std::size_t>(megabytes * 1e6));
  const std::string name = fmt::format("generated-{:g}MB", megabytes);
  workloads.push_back({.name = name,
                       .programPath = folder.path(name + ".b"),
                       .input = program.input,
                       .expected = program.output,
                       .set = generatedSet});
  return writeFile(workloads.back().programPath, program.source);
}

} // namespace

llvm::Expected<Workloads> selectWorkloads(const Options& options, const ScratchFolder& folder) {
  auto workloads = gather(options, folder);
  if (!workloads)
    return workloads;
  if (llvm::Error error = filter(*workloads, &Workload::set, options.sets, true))
    return error;
  if (llvm::Error error = filter(*workloads, &Workload::name, options.only, true))
    return error;
  if (llvm::Error error = filter(*workloads, &Workload::name, options.skip, false))
    return error;
  for (const double megabytes : options.generatedMegabytes)
    if (!options.yardstick.empty() && megabytes > 0)
      if (llvm::Error error = addGenerated(*workloads, megabytes, folder))
        return error;

  std::set<std::string> names;
  for (const Workload& workload : *workloads)
    if (!names.insert(workload.name).second)
      return llvm::createStringError(fmt::format("two programs are named '{}'", workload.name));
  if (workloads->empty())
    return llvm::createStringError("no program is left to measure");
  return workloads;
}

} // namespace bfaot::bench
