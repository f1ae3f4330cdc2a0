// Declares every flag. CLI11 is slow to compile and throws, so only this file sees it.
#include "compiler/driver/command_line.h"

#include "compiler/backend/codegen.h"
#include "compiler/backend/export_names.h"
#include "compiler/driver/arguments.h"
#include "compiler/driver/dialect.h"
#include "compiler/driver/file_names.h"
#include "compiler/driver/linking_advice.h"
#include "compiler/driver/usage_error.h"
#include "compiler/frontend/warnings.h"
#include "ir/limits.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Config/llvm-config.h>
#include <llvm/Support/Threading.h>

namespace bfaot::driver {
namespace {

using frontend::Counts;
using frontend::Language;
using llvm::StringRef;
using passes::Pass;

constexpr const char* examples = R"(Examples:
  bfaot hello.bf && ./hello          Compile, then run
  bfaot --run --eof=zero cat.bf      Run at once; ',' stores 0 at end of input
  bfaot --tape-size=30000 old.b      The classic machine, with located faults
  bfaot --run --io=decimal -e ',+.'  Code on the command line; numbers in and out
  bfaot --emit=ir -o - hello.bf      See what the passes made of the program
  bfaot -O0 -g hello.bf              Build for gdb)";

template <class Named> std::string namesOf(llvm::ArrayRef<Named> items) {
  return llvm::join(llvm::map_range(items, [](const Named& item) { return StringRef(item.name); }),
                    ", ");
}

const Pass* passNamed(StringRef name) {
  if (const Pass* pass = passes::findPass(name))
    return pass;
  throw CLI::ValidationError(fmt::format("unknown pass '{}'; the passes are {}", name.str(),
                                         namesOf(passes::allPasses())));
}

void require(llvm::Error error) {
  if (error)
    throw CLI::ValidationError(llvm::toString(std::move(error)));
}

std::string listPasses() {
  std::string text;
  for (const Pass& pass : passes::allPasses())
    text += fmt::format("{:<17} {}\n", pass.name, pass.summary);
  return text;
}

std::string asPassList(llvm::ArrayRef<const Pass*> pipeline) {
  const auto nameOf = [](const Pass* pass) { return StringRef(pass->name); };
  return llvm::join(llvm::map_range(pipeline, nameOf), ",") + "\n";
}

class CommandLine {
public:
  CommandLine() {
    app.get_formatter()->column_width(34);
    app.get_formatter()->label("OPTIONS", "options");
    app.footer(examples);
    app.set_help_flag("-h,--help", "Show this help");
    app.add_flag("--version", wantsVersion, "Show the version");
    app.add_option("FILE", options.input, "The source; - for standard input")->type_name("");
    declareCommon();
    declareOutput();
    declareDialects();
    declareOptimization();
    declareInsight();
    declareMessages();
  }

  Request parse(llvm::ArrayRef<std::string> arguments) {
    std::vector<std::string> reversed;
    require(respell(arguments, [this](const std::string& name) {
              return kindOf(name);
            }).moveInto(reversed));
    std::ranges::reverse(reversed);
    try {
      app.allow_extras()->parse(reversed);
    } catch (const CLI::CallForHelp&) {
      return Information{app.help()};
    }
    rejectExtras();
    if (wantsVersion)
      return Information{"bfaot " BFAOT_VERSION " (LLVM " LLVM_VERSION_STRING ")\n"};
    if (wantsPasses)
      return Information{listPasses()};
    if (wantsPipeline)
      return Information{asPassList(pipeline())};
    if (wantsRuntime)
      return Information{runtimeLibraryPath(*options.target) + "\n"};
    applyClangFlags();
    checkCombination();
    fillDefaults();
    require(checkDialect(options));
    return options;
  }

private:
  void declareCommon() {
    group = "Common";
    text("-o", "PATH", "The output; - for standard output", [this](StringRef path) {
      if (path.empty())
        throw CLI::ValidationError("-o needs a path");
      options.output = path;
    });
    flag("--run", "Run at once, leaving no file", options.run);
    flag("--check", "Only parse and warn, with -Wall; also -fsyntax-only", options.checkOnly);
    text("-e", "CODE", "The program's text, in place of FILE",
         [this](StringRef code) { options.code = code; });
    choice<unsigned>("-O", "-O0: no passes; -O1: quick; -O2: default; -O3: thorough", options.level,
                     {{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}});
    number("--cell-bits", "Width of a cell, from 1 to 64 (default: 8)", options.cellBits, 1, 64);
    choice<ir::EofRule>("--eof", "What ',' stores at end of input (default: unchanged)",
                        options.eof,
                        {{"unchanged", ir::EofRule::Unchanged},
                         {"zero", ir::EofRule::Zero},
                         {"minus-one", ir::EofRule::MinusOne}});
    number("--tape-size", "Exactly the cells 0 to N-1, checked", options.tapeSize, 1,
           ir::maxTapeSize);
  }

  void declareOutput() {
    group = "Output";
    choice<Emit>("--emit", "What to write (default: exe)", options.emit,
                 {{"exe", Emit::Executable},
                  {"obj", Emit::Object},
                  {"asm", Emit::Assembly},
                  {"llvm", Emit::LlvmText},
                  {"bc", Emit::Bitcode},
                  {"ir", Emit::Ir},
                  {"c", Emit::C},
                  {"header", Emit::Header},
                  {"html", Emit::Html}});
    flag("-c", "--emit=obj; with -emit-llvm, --emit=bc", wantsObject);
    flag("-S", "--emit=asm; with -emit-llvm, --emit=llvm", wantsAssembly);
    app.add_flag("--emit-llvm", wantsLlvm)->group("");
    flag("--print-runtime", "Show the library that objects and LLVM IR link with", wantsRuntime);
    text("--export", "NAME", "With --emit=obj or header: a function for C and C++",
         [this](StringRef name) {
           require(backend::checkExportName(name));
           options.exportName = name;
         });
    text("--target", "TRIPLE", namesOf(backend::allTargets()), [this](StringRef triple) {
      options.target = backend::findTarget(triple);
      if (options.target == nullptr)
        throw CLI::ValidationError(fmt::format("unknown target '{}'; the targets are {}",
                                               triple.str(), namesOf(backend::allTargets())));
    });
    text("--cpu", "NAME|native", "The processor (default: any of the architecture)",
         [this](StringRef name) { options.cpu = name; });
  }

  void declareDialects() {
    group = "Dialects";
    choice<Language>("--lang", "Default by ending: .ook, .bfir, else Brainfuck", language,
                     {{"bf", Language::Brainfuck}, {"ook", Language::Ook}, {"ir", Language::Ir}});
    text("--words", "LIST", "Eight comma-separated words for > < + - . , [ ]",
         [this](StringRef list) { require(frontend::Words::parse(list).moveInto(options.words)); });
    choice<Counts>("--counts", "Repeat counts: +{1f} (default for .bpk), 31+ or +31", counts,
                   {{"hex", Counts::Hex},
                    {"before", Counts::Before},
                    {"after", Counts::After},
                    {"none", Counts::None}});
    text("--try-dialects", "FILE", "Run on this input, to find --cell-bits and --eof",
         [this](StringRef path) { options.trialInput = path; });
    choice<bool>("--overflow", "error: '+' on the largest value or '-' on 0 is a fault",
                 options.overflowIsError, {{"wrap", false}, {"error", true}});
    flag("--tape-wrap", "The tape of --tape-size is a ring", options.tapeWrap);
    number("--max-steps", "Stop with status 4 after N trips of loops", options.maxSteps, 0,
           UINT64_MAX);
    number("--max-output", "Stop with status 4 instead of writing more than N bytes",
           options.maxOutput, 0, UINT64_MAX);
    group = "Input and output";
    choice<ir::IoFormat>("--io", "What ',' and '.' move (default: bytes)", options.io,
                         {{"bytes", ir::IoFormat::Bytes},
                          {"utf8", ir::IoFormat::Utf8},
                          {"decimal", ir::IoFormat::Decimal}});
    choice<bool>("--newlines", "lf: CRLF and CR in the input arrive as LF", options.lineFeeds,
                 {{"keep", false}, {"lf", true}});
    flag("--bang-input", "'!' ends the program, and what follows is read first", options.bangInput);
    flag("--raw-keys", "On a terminal, keys arrive at once and are not echoed", options.rawKeys);
    flag("--unbuffered", "Deliver each byte as it is written", options.unbuffered);
  }

  void declareOptimization() {
    group = "Optimization";
    flag("--list-passes", "Show the passes", wantsPasses);
    flag("--print-pipeline", "Show what these flags would run, as a value for --passes",
         wantsPipeline);
    text("--passes", "A,B,C", "Run just these passes, in this order", [this](StringRef list) {
      chosenPasses.emplace();
      addPasses(list, *chosenPasses);
    });
    text("--disable-pass", "NAME", "Leave a pass out; repeatable",
         [this](StringRef list) { addPasses(list, disabledPasses); });
    number("--eval-steps", "Budget for running the program's start at compile time", evalSteps, 0,
           UINT64_MAX);
    number("--run-steps", "With --run, turn to compiled code after this many steps",
           options.runSteps, 0, UINT64_MAX);
    text("--train", "FILE", "Run on this input while compiling, to find the hot code",
         [this](StringRef path) { options.training = path; });
    number("-j", "Threads to compile with (default: all cores)", jobs, 1, 1024);
  }

  void declareInsight() {
    group = "Debugging the program";
    flag("-g", "Add DWARF line tables", options.debugInfo);
    app.add_flag("--profile")
        ->description("Report the loops with the most trips, or the most time")
        ->option_text("[=time]")
        ->each([this](const std::string& kind) { chooseProfile(kind); })
        ->group(group);
    text("--profile-output", "FILE", "Also write the whole profile, as folded stacks",
         [this](StringRef path) {
           if (path.empty())
             throw CLI::ValidationError("--profile-output needs a path");
           options.profileOutput = path;
         });
    flag("--debug-hash", "Make '#' show the pointer and the cells near it", options.debugHash);
    group = "Watching the compiler";
    flag("--remarks", "Say what each loop became, or why it stayed", options.remarks);
    text("--print-after", "NAME|all|changed", "Show the IR after a pass; repeatable",
         [this](StringRef list) {
           if (list == "changed")
             options.printsChanges = true;
           else
             addPasses(list == "all" ? namesOf(passes::allPasses()) : list.str(),
                       options.printAfter);
         });
    flag("--time-passes", "Show the time that each stage took", options.timePasses);
    flag("--stats", "Show what each pass changed", options.stats);
    flag("--verify-each", "Verify the IR after each pass", options.verifyEach);
    flag("--prove", "Check each rewrite with the Z3 solver", options.prove);
  }

  void declareMessages() {
    group = "Messages";
    flag("-w", "Show no warnings", options.warnings.showsNone);
    text("-W", "all|NAME|no-NAME|error[=NAME]",
         "Also warn on a guess; show or silence one; fail on all or one",
         [this](StringRef word) { require(options.warnings.add(word)); });
    choice<bool>("--diagnostics-format", "sarif: all messages as one SARIF log", wantsSarif,
                 {{"text", false}, {"sarif", true}});
    choice<Color>("--color", "Default: on a terminal, unless NO_COLOR is set", options.color,
                  {{"auto", Color::Auto}, {"always", Color::Always}, {"never", Color::Never}});
  }

  /// A flag without a value gives "true".
  void chooseProfile(const std::string& kind) {
    options.profile = kind == "true" || kind == "counts";
    options.profileTime = kind == "time";
    if (!options.profile && !options.profileTime && kind != "false")
      throw CLI::ValidationError(fmt::format("takes counts|time, not '{}'", kind));
  }

  void flag(const std::string& name, const std::string& help, bool& result) {
    app.add_flag(name, result, help)->group(group);
  }

  /// `take` sees every occurrence in turn, so the last one wins unless it collects them.
  void text(const std::string& name, const std::string& valueName, const std::string& help,
            std::function<void(StringRef)> take) {
    const auto takeAll = [take = std::move(take)](const CLI::results_t& values) {
      for (const std::string& value : values)
        take(value);
      return true;
    };
    app.add_option(name, takeAll, help)->type_name(valueName)->take_all()->group(group);
  }

  template <class Value, class Result>
  void choice(const std::string& name, const std::string& help, Result& result,
              const std::vector<std::pair<StringRef, Value>>& choices) {
    const std::string words = llvm::join(llvm::make_first_range(choices), "|");
    text(name, words, help, [=, &result](StringRef word) {
      const auto found = llvm::find_if(choices, [&](auto entry) { return entry.first == word; });
      if (found == choices.end())
        throw CLI::ValidationError(fmt::format("{} takes {}, not '{}'", name, words, word.str()));
      result = found->second;
    });
  }

  template <class Number>
  void number(const std::string& name, const std::string& help, std::optional<Number>& result,
              std::uint64_t least, std::uint64_t most) {
    text(name, "N", help, [=, &result](StringRef digits) {
      std::uint64_t value = 0;
      if (digits.getAsInteger(10, value) || value < least || value > most)
        throw CLI::ValidationError(fmt::format("{} takes a whole number from {} to {}, not '{}'",
                                               name, least, most, digits.str()));
      result = static_cast<Number>(value);
    });
  }

  static void addPasses(StringRef list, std::vector<const Pass*>& result) {
    for (const StringRef name : llvm::split(list, ','))
      if (!name.empty())
        result.push_back(passNamed(name.trim()));
  }

  OptionKind kindOf(const std::string& name) const {
    const CLI::Option* option = app.get_option_no_throw(name);
    if (option == nullptr)
      return OptionKind::Unknown;
    return option->get_items_expected_max() == 0 ? OptionKind::Flag : OptionKind::WithValue;
  }

  void applyClangFlags() {
    if (!wantsObject && !wantsAssembly) {
      if (wantsLlvm && !options.checkOnly)
        throw CLI::ValidationError("-emit-llvm needs -S for text, or -c for bitcode");
      return;
    }
    const Emit text = wantsLlvm ? Emit::LlvmText : Emit::Assembly;
    const Emit binary = wantsLlvm ? Emit::Bitcode : Emit::Object;
    const Emit wanted = wantsAssembly ? text : binary;
    if (app.count("--emit") > 0 && options.emit != wanted)
      throw CLI::ValidationError("-c and -S stand for values of --emit; give one or the other");
    options.emit = wanted;
  }

  void rejectExtras() const {
    std::vector<std::string> extras = app.remaining();
    std::erase(extras, "--");
    for (const std::string& extra : extras)
      if (extra.size() > 1 && extra.front() == '-')
        throw CLI::ValidationError(fmt::format("unknown option '{}'; see 'bfaot --help'", extra));
    if (!extras.empty())
      throw CLI::ValidationError(fmt::format("expected one source file, not both '{}' and '{}'",
                                             options.input, extras[0]));
  }

  void checkCombination() const {
    if (options.code && !options.input.empty())
      throw CLI::ValidationError(fmt::format(
          "-e takes the place of a source file; leave out either it or '{}'", options.input));
    if (options.input.empty() && !options.code && options.emit != Emit::Header)
      throw CLI::ValidationError("no source file; see 'bfaot --help'");
    if (options.run && (!options.output.empty() || options.emit != Emit::Executable))
      throw CLI::ValidationError("--run writes no file, so it takes neither -o nor --emit");
    if (options.run && options.target != &backend::hostTarget())
      throw CLI::ValidationError(
          fmt::format("--run cannot run a program for {} on {}; write it with -o instead",
                      options.target->name, backend::hostTarget().name));
    if (options.runSteps && !options.run)
      throw CLI::ValidationError("--run-steps needs --run");
    if (options.checkOnly && (options.run || options.trialInput))
      throw CLI::ValidationError(
          "--check runs nothing, so it takes neither --run nor --try-dialects");
    if (options.trialInput &&
        (options.run || !options.output.empty() || options.emit != Emit::Executable ||
         options.target != &backend::hostTarget()))
      throw CLI::ValidationError("--try-dialects runs the program here and writes no file, so it "
                                 "takes no --run, -o, --emit or other --target");
    if (options.trialInput == "-" && options.input == "-")
      throw CLI::ValidationError("standard input cannot be both the source and the trials' input");
    if (options.training == "-" && options.input == "-")
      throw CLI::ValidationError("standard input cannot be both the source and --train's input");
    if (!options.cpu.empty())
      require(backend::checkCpu(*options.target, options.cpu));
  }

  std::vector<const Pass*> pipeline() const {
    std::vector<const Pass*> list = chosenPasses.value_or(passes::pipelineFor(options.level));
    std::erase_if(list, [&](const Pass* pass) { return llvm::is_contained(disabledPasses, pass); });
    return list;
  }

  void fillDefaults() {
    options.language =
        language.value_or(options.words ? Language::Brainfuck : languageOf(options.input));
    if (language == Language::Brainfuck)
      options.warnings.silenceByDefault(frontend::languageWarning);
    if (counts == Counts::None)
      options.warnings.silenceByDefault(frontend::countsWarning);
    options.warnings.showsAll = options.warnings.showsAll || options.checkOnly;
    const bool isPlainBrainfuck = options.language == Language::Brainfuck && !options.words;
    options.counts = counts.value_or(isPlainBrainfuck ? countsOf(options.input) : Counts::None);
    if (options.output.empty() && options.input.empty() && !options.code)
      options.output = options.exportName + ".h";
    if (options.output.empty() && !options.run)
      options.output =
          defaultOutputPath(options.code ? "-" : options.input, options.emit, *options.target);
    if (options.checkOnly || options.trialInput)
      options.output.clear();
    options.pipeline = pipeline();
    options.evalSteps = evalSteps.value_or(passes::defaultEvalSteps(options.level));
    options.jobs = jobs.value_or(llvm::hardware_concurrency().compute_thread_count());
  }

  CLI::App app{"bfaot compiles Brainfuck and Ook! to fast standalone executables.", "bfaot"};
  /// The heading in the help for the options being declared.
  std::string group;
  Options options;
  bool wantsVersion = false;
  bool wantsPasses = false;
  bool wantsPipeline = false;
  bool wantsRuntime = false;
  bool wantsObject = false;
  bool wantsAssembly = false;
  bool wantsLlvm = false;
  /// Only to check the value. The driver has seen it before.
  bool wantsSarif = false;
  std::optional<Language> language;
  std::optional<Counts> counts;
  std::optional<std::vector<const Pass*>> chosenPasses;
  std::vector<const Pass*> disabledPasses;
  std::optional<std::uint64_t> evalSteps;
  std::optional<std::uint64_t> jobs;
};

} // namespace

llvm::Expected<Request> parseCommandLine(llvm::ArrayRef<std::string> arguments) {
  try {
    return CommandLine().parse(arguments);
  } catch (const CLI::ParseError& error) {
    return llvm::make_error<UsageError>(error.what());
  }
}

} // namespace bfaot::driver
