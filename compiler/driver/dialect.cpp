#include "compiler/driver/dialect.h"

#include "compiler/driver/usage_error.h"
#include "ir/verifier.h"
#include "ir/walk.h"

#include <fmt/core.h>

namespace bfaot::driver {
namespace {

constexpr std::uint64_t exportedTapeSize = 1U << 20;

struct Rule {
  bool isBroken;
  const char* message;
};

const char* firstBroken(std::initializer_list<Rule> rules) {
  const auto* found = std::ranges::find(rules, true, &Rule::isBroken);
  return found == rules.end() ? nullptr : found->message;
}

llvm::Error refuse(std::initializer_list<Rule> rules) {
  if (const char* message = firstBroken(rules))
    return llvm::make_error<UsageError>(message);
  return llvm::Error::success();
}

llvm::Error checkOutputHas(const ir::Machine& machine, bool profiles, bool dumps,
                           const Options& options) {
  const bool exported = !options.exportName.empty();
  const bool inC = options.emit == Emit::C;
  const bool writesProfile = !options.profileOutput.empty();
  return refuse({
      {exported && machine.rawKeys,
       "--export cannot have --raw-keys, since the host owns the terminal; set it up there"},
      {exported && (profiles || dumps),
       "--export cannot have --profile or --debug-hash, since a function never prints; use them on "
       "an executable"},
      {exported && !machine.cellCount(),
       "--export needs a checked tape; make the IR text with --tape-size or --export"},
      {inC && machine.rawKeys, "--emit=c cannot have --raw-keys, since standard C knows no "
                               "terminal; run the program after 'stty -icanon -echo'"},
      {inC && profiles, "--emit=c cannot have --profile; profile an executable instead"},
      {options.profileTime && options.target->format != backend::ObjectFormat::Elf,
       "--profile=time needs a Linux target, whose timer can interrupt the program; --profile "
       "counts trips on any"},
      {options.profileTime && options.emit != Emit::Executable,
       "--profile=time needs the addresses of the linked code, so it goes only with --emit=exe"},
      {options.profileTime && options.language == frontend::Language::Ir,
       "--profile=time names the loops of the source, which IR text does not have"},
      {writesProfile && !profiles && !options.profileTime,
       "--profile-output needs --profile or --profile=time"},
      {writesProfile && options.target->format == backend::ObjectFormat::Wasm,
       "--profile-output needs a Windows or Linux target, since a WASI program is given no files"},
      {machine.rawKeys && options.target->format == backend::ObjectFormat::Wasm,
       "--raw-keys needs a Windows or Linux target, since WASI cannot set up a terminal"},
  });
}

} // namespace

ir::Machine machineFor(const Options& options) {
  ir::Machine machine;
  machine.width.bits = options.cellBits.value_or(machine.width.bits);
  machine.eof = options.eof.value_or(machine.eof);
  (options.tapeWrap ? machine.ringSize : machine.tapeSize) = options.tapeSize;
  if (!options.exportName.empty() && !options.tapeSize)
    machine.tapeSize = exportedTapeSize;
  machine.overflowIsError = options.overflowIsError.value_or(false);
  machine.io = options.io.value_or(machine.io);
  machine.lineFeeds = options.lineFeeds.value_or(false);
  machine.rawKeys = options.rawKeys;
  machine.unbuffered = options.unbuffered;
  machine.maxSteps = options.maxSteps;
  machine.maxOutput = options.maxOutput;
  return machine;
}

llvm::Error checkDialect(const Options& options) {
  using frontend::Language;
  const ir::Machine machine = machineFor(options);
  const bool exported = !options.exportName.empty();
  const bool isSource = options.language != Language::Ir;
  if (llvm::Error error = refuse({
          {exported && (options.emit == Emit::Executable || options.emit == Emit::C),
           "--export needs --emit=obj for the function, or --emit=header for its header"},
          {options.emit == Emit::Header && !exported, "--emit=header needs --export=NAME"},
          {options.words && options.language != Language::Brainfuck,
           "--words respells Brainfuck, so it goes only with --lang=bf"},
          {options.counts != frontend::Counts::None &&
               (options.words || options.language != Language::Brainfuck),
           "--counts goes only with Brainfuck in its own spelling"},
          {options.trialInput && !isSource,
           "--try-dialects needs a source, since IR text states its own machine"},
          {options.bangInput && options.language == Language::Ook,
           "--bang-input cannot find the end of an Ook! program, whose words have '!' in them; "
           "give the input on standard input, or spell the commands with --words"},
          {isSource && options.tapeWrap && !options.tapeSize,
           "--tape-wrap needs --tape-size=N, the number of cells in the ring"},
          {options.tapeWrap && options.profile,
           "--profile cannot follow the pointer round a ring; profile without --tape-wrap"},
          {isSource && machine.io == ir::IoFormat::Utf8 && machine.width.bits < ir::fewestUtf8Bits,
           "--io=utf8 needs --cell-bits=16 or more; from 21 on, a cell holds every code point"},
      }))
    return error;
  return isSource ? checkOutputHas(machine, options.profile, options.debugHash, options)
                  : llvm::Error::success();
}

/// The passes that made some IR relied on its machine, so flags cannot change it afterwards.
llvm::Error checkAgreesWithIr(const Options& options, const ir::Program& program) {
  const ir::Machine& machine = program.machine;
  bool dumps = false;
  ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) { dumps |= stmt.is<ir::Dump>(); });
  const auto differs = [](const auto& given, const auto& stated) {
    return given && given != stated;
  };
  if (const char* flag = firstBroken({
          {differs(options.cellBits, machine.width.bits), "--cell-bits"},
          {differs(options.eof, machine.eof), "--eof"},
          {differs(options.tapeSize, machine.cellCount()), "--tape-size"},
          {options.tapeWrap && !machine.ringSize, "--tape-wrap"},
          {differs(options.overflowIsError, machine.overflowIsError), "--overflow"},
          {differs(options.io, machine.io), "--io"},
          {differs(options.lineFeeds, machine.lineFeeds), "--newlines"},
          {options.bangInput && !program.input, "--bang-input"},
          {differs(options.rawKeys, machine.rawKeys), "--raw-keys"},
          {differs(options.unbuffered, machine.unbuffered), "--unbuffered"},
          {differs(options.maxSteps, machine.maxSteps), "--max-steps"},
          {differs(options.maxOutput, machine.maxOutput), "--max-output"},
          {options.profile && !program.profiledLoops, "--profile"},
          {options.debugHash && !dumps, "--debug-hash"},
      }))
    return llvm::make_error<UsageError>(
        fmt::format("{} conflicts with the IR text, which states its own machine and "
                    "instrumentation; give the flag when the IR is made",
                    flag));
  return checkOutputHas(machine, program.profiledLoops.has_value(), dumps, options);
}

} // namespace bfaot::driver
