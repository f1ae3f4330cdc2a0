// Declares the options to CLI11, and turns those that name contenders into a list of them.
#include "bench/tool/options.h"

#include "bench/tool/text.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Program.h>

#include <set>

namespace bfaot::bench {
namespace {

constexpr const char* examples =
    R"(Templates are run by /bin/sh and may hold {source}, {exe}, {bits}, {eof},
{bits:FOR8|FOR16|FOR32|FOR64} and {eof:UNCHANGED|ZERO|MINUS-ONE}.

Examples:
  bfaot-bench                                    the levels, on the built-in programs
  bfaot-bench --leave-one-out programs/          what each pass is worth
  bfaot-bench life.b --baseline --rival 'other=otherbf -b{bits} {source}'
  bfaot-bench --compile-time --yardstick big.b   compile time, against a C compiler
  bfaot-bench --compiler old/bfaot --compiler new/bfaot
  bfaot-bench --compare old.json new.json --fail-above=5)";

/// The options that become contenders, as they were given.
struct Lineup {
  std::vector<unsigned> levels;
  std::vector<std::string> passLists, without, variants, rivals, rivalBuilds;
  bool baseline = false;
};

/// The bfaot that was built or installed with this tool, else the one in PATH.
std::string findCompiler(const char* self) {
  llvm::SmallString<128> path(llvm::sys::fs::getMainExecutable(self, nullptr));
  llvm::sys::path::remove_filename(path);
  llvm::sys::path::append(path, "bfaot");
  return llvm::sys::fs::can_execute(path) ? path.str().str() : "bfaot";
}

std::pair<std::string, std::string> splitNamed(llvm::StringRef text) {
  const auto [name, value] = text.split('=');
  if (name.trim().empty() || value.trim().empty())
    throw CLI::ValidationError(fmt::format("expected NAME=VALUE, not '{}'", text.str()));
  return {name.str(), value.str()};
}

std::string checkPercent(const std::string& text) {
  double percent = 0;
  return llvm::to_float(text, percent) && percent >= 0
             ? ""
             : fmt::format("expected a number from 0 up, not '{}'", text);
}

/// Each use of the option takes one value, so that a path after it stays a path.
template <class Item>
CLI::Option* addList(CLI::App& app, const char* name, std::vector<Item>& items, const char* type,
                     const char* help) {
  return app.add_option(name, items, help)->allow_extra_args(false)->option_text(type);
}

void declareWorkloads(CLI::App& app, Options& options) {
  app.add_option("programs", options.paths,
                 "Programs, folders of NAME.b/.in/.out, or .tsv manifests; default: built-in ones")
      ->option_text("PATH...");
  app.option_defaults()->group("Programs");
  addList(app, "--set", options.sets, "NAME,...", "Only the manifest rows of these sets")
      ->delimiter(',');
  addList(app, "--only", options.only, "GLOB,...", "Only the programs with these names")
      ->delimiter(',');
  addList(app, "--skip", options.skip, "GLOB,...", "Not the programs with these names")
      ->delimiter(',');
  app.add_option("--cell-bits", options.defaults.cellBits, "Unless a manifest says; default 8")
      ->check(CLI::IsMember({8, 16, 32, 64}))
      ->option_text("8|16|32|64");
  app.add_option("--eof", options.defaults.eof, "Unless a manifest says; default unchanged")
      ->check(CLI::IsMember({"unchanged", "zero", "minus-one"}))
      ->option_text("unchanged|zero|minus-one");
}

void declareContenders(CLI::App& app, Options& options, Lineup& lineup) {
  app.option_defaults()->group("Contenders, beside bfaot as it is (default: --levels=0,1,3)");
  addList(app, "--compiler", options.compilers, "PATH",
          "A build of bfaot; repeatable. Default: the one beside this tool");
  addList(app, "--levels", lineup.levels, "N,...", "bfaot at these -O levels")
      ->delimiter(',')
      ->check(CLI::Range(0, 3));
  addList(app, "--passes", lineup.passLists, "A,B,C", "bfaot with just these passes; repeatable");
  addList(app, "--without", lineup.without, "PASS,...", "bfaot without each of these in turn")
      ->delimiter(',');
  app.add_flag("--leave-one-out", options.leaveOneOut, "bfaot without each of its passes in turn");
  addList(app, "--variant", lineup.variants, "NAME=FLAGS", "bfaot with these flags; repeatable");
  app.add_flag("--baseline", lineup.baseline, "The textbook translation to C, through --cc -O3");
  addList(app, "--rival", lineup.rivals, "NAME=TEMPLATE", "How another implementation runs");
  addList(app, "--rival-build", lineup.rivalBuilds, "NAME=TEMPLATE", "How one makes {exe}");
}

void declareMeasuring(CLI::App& app, Options& options) {
  MeasureOptions& measuring = options.measuring;
  app.option_defaults()->group("Measuring");
  app.add_option("--flags", options.flags, "For every use of bfaot, as --flags=--eval-steps=0")
      ->option_text("FLAGS");
  app.add_option("--cc", options.cc, "The C compiler; default clang-19, else clang")
      ->option_text("COMMAND");
  app.add_option("--runs", measuring.runs, "Runs of each program; default 5, or 1 if far behind")
      ->check(CLI::Range(1, 100'000))
      ->option_text("N");
  app.add_option("--builds", measuring.builds, "Builds of each program; default 1")
      ->check(CLI::Range(1, 100'000))
      ->option_text("N");
  app.add_flag("--source-to-exit", measuring.sourceToExit,
               "Also time compiling and running together, as bfaot --run");
  app.add_option("--timeout", measuring.timeoutSeconds,
                 "For one run; default 30, or 4 for the built-in programs")
      ->check(CLI::Range(0.001, 1e6))
      ->option_text("SECONDS");
  app.add_option("--build-timeout", measuring.buildTimeoutSeconds, "For one build; default 300")
      ->check(CLI::Range(0.001, 1e6))
      ->option_text("SECONDS");

  app.option_defaults()->group("Compile time");
  CLI::Option* mode = app.add_flag("--compile-time")
                          ->description("Time the compiler, on 3 builds and 1 run by default");
  mode->excludes("--source-to-exit");
  mode->needs(app.add_option("--yardstick", options.yardstick,
                             "The program whose baseline build is the unit of time")
                  ->option_text("PATH")
                  ->needs(mode));
  addList(app, "--generate", options.generatedMegabytes, "MB,...",
          "Sizes of the generated programs; default 1,5,10; 0 for none")
      ->delimiter(',')
      ->check(CLI::Range(0.0, 50.0))
      ->needs(mode);
}

void declareReports(CLI::App& app, Options& options) {
  app.option_defaults()->group("Reports (- is standard output)");
  app.add_option("--markdown", options.markdown, "Write the tables")->option_text("PATH");
  auto* json = app.add_option("--json", options.json, "Write every sample")->option_text("PATH");
  auto* svg = app.add_option("--svg", options.svg, "Write a chart")->option_text("PATH");
  auto* load = app.add_option("--load", options.load, "Report on saved results, measuring nothing")
                   ->option_text("JSON")
                   ->excludes("programs");
  auto* compare = app.add_option("--compare", options.compare, "Compare two saved results")
                      ->expected(2)
                      ->option_text("OLD NEW")
                      ->excludes("programs", load, json, svg);
  app.add_option("--fail-above", options.failAbovePercent,
                 "With --compare: status 1 if a program became slower by more")
      ->check(CLI::Validator(checkPercent, ""))
      ->option_text("PERCENT")
      ->needs(compare);
}

Contender bfaotWith(const Options& options, const std::string& name, const std::string& flags) {
  return {name, Contender::Kind::Bfaot, llvm::StringRef(options.flags + " " + flags).trim().str(),
          "", options.compilers.front()};
}

/// Several go by their paths.
std::vector<Contender> listCompilers(const Options& options) {
  std::vector<Contender> list;
  for (const std::string& path : options.compilers) {
    Contender contender = bfaotWith(options, options.compilers.size() == 1 ? "bfaot" : path, "");
    if (const auto earlier = std::ranges::count(list, path, &Contender::compiler); earlier > 0)
      contender.name += fmt::format(" ({})", earlier + 1);
    contender.compiler = path;
    list.push_back(std::move(contender));
  }
  return list;
}

std::vector<Contender> listContenders(const Options& options, const Lineup& lineup) {
  std::vector<Contender> list = listCompilers(options);
  const auto addBfaot = [&](const std::string& flag) {
    list.push_back(bfaotWith(options, flag, flag));
  };
  for (const unsigned level : lineup.levels)
    addBfaot(fmt::format("-O{}", level));
  for (const std::string& passes : lineup.passLists)
    addBfaot("--passes=" + passes);
  for (const std::string& pass : lineup.without)
    list.push_back(bfaotWithout(options, pass));
  for (const std::string& variant : lineup.variants) {
    const auto [name, flags] = splitNamed(variant);
    list.push_back(bfaotWith(options, name, flags));
  }
  if (lineup.baseline)
    list.push_back({"textbook C", Contender::Kind::Baseline, options.cc});
  for (const std::string& rival : lineup.rivals) {
    const auto [name, command] = splitNamed(rival);
    list.push_back({name, Contender::Kind::Rival, "", command});
  }
  for (const std::string& rival : lineup.rivalBuilds) {
    const auto [name, command] = splitNamed(rival);
    const auto known = std::ranges::find(list, name, &Contender::name);
    if (known != list.end() && known->kind == Contender::Kind::Rival && known->build.empty())
      known->build = command;
    else
      list.push_back({name, Contender::Kind::Rival, command});
  }
  if (list.size() == 1 && !options.leaveOneOut && options.yardstick.empty())
    for (const char* level : {"-O0", "-O1", "-O3"})
      addBfaot(level);

  std::set<std::string> names;
  for (const Contender& contender : list)
    if (!names.insert(contender.name).second)
      throw CLI::ValidationError(fmt::format("two contenders are named '{}'", contender.name));
  return list;
}

} // namespace

Contender bfaotWithout(const Options& options, const std::string& pass) {
  return bfaotWith(options, "without " + pass, "--disable-pass=" + pass);
}

std::variant<Options, int> parseOptions(int argc, const char* const* argv) {
  Options options;
  options.cc = llvm::sys::findProgramByName("clang-19") ? "clang-19" : "clang";
  llvm::raw_string_ostream commandLine(options.commandLine);
  commandLine << "bfaot-bench";
  for (const char* argument : llvm::ArrayRef(argv + 1, argv + argc))
    llvm::sys::printArg(commandLine << ' ', argument, false);

  Lineup lineup;
  CLI::App app("Measures bfaot's levels and passes, and races it against other implementations.",
               "bfaot-bench");
  app.set_version_flag("--version", "bfaot-bench " BFAOT_VERSION);
  app.footer(examples);
  declareWorkloads(app, options);
  declareContenders(app, options, lineup);
  declareMeasuring(app, options);
  declareReports(app, options);
  try {
    app.parse(argc, argv);
    if (options.compilers.empty())
      options.compilers = {findCompiler(argv[0])};
    options.contenders = listContenders(options, lineup);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    printToStandardError(fmt::format(
        "bfaot-bench: error: {}\nRun 'bfaot-bench --help' for the options.\n", error.what()));
    return usageStatus;
  }
  options.measuring.sparesSlowRuns = app.count("--runs") == 0;
  // At -O0 some of them take minutes.
  if (options.paths.empty() && app.count("--timeout") == 0)
    options.measuring.timeoutSeconds = 4;
  if (!options.yardstick.empty() && app.count("--builds") == 0)
    options.measuring.builds = 3;
  if (!options.yardstick.empty() && app.count("--runs") == 0)
    options.measuring.runs = 1;
  return options;
}

} // namespace bfaot::bench
