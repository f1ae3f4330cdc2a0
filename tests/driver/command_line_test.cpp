// From arguments to options, without running the compiler.
#include "compiler/driver/command_line.h"

#include <gmock/gmock.h>

namespace bfaot::driver {
namespace {

using testing::HasSubstr;
using Arguments = std::vector<std::string>;

Options optionsFor(const Arguments& arguments) {
  return std::get<Options>(llvm::cantFail(parseCommandLine(arguments)));
}

std::string errorFor(const Arguments& arguments) {
  return llvm::toString(parseCommandLine(arguments).takeError());
}

std::string nameOf(const passes::Pass& pass) {
  return std::string(pass.name);
}

TEST(CommandLine, DefaultsToAnOptimizedExecutable) {
  const Options options = optionsFor({"x.bf"});
  EXPECT_EQ(options.emit, Emit::Executable);
  EXPECT_EQ(options.pipeline, passes::pipelineFor(2));
  EXPECT_EQ(options.evalSteps, passes::defaultEvalSteps(2));
  EXPECT_GE(options.jobs, 1U);
}

TEST(CommandLine, TakesValuesJoinedOrApartAndTheLastWins) {
  const Options options = optionsFor({"--cell-bits=16", "-O3", "-j7", "x.bf", "--cell-bits", "32",
                                      "--tape-size", "030", "-O0", "-oy", "--eval-steps=0"});
  EXPECT_EQ(options.cellBits, 32U);
  EXPECT_EQ(options.tapeSize, 30U);
  EXPECT_EQ(options.jobs, 7U);
  EXPECT_EQ(options.output, "y");
  EXPECT_TRUE(options.pipeline.empty());
}

TEST(CommandLine, NamesTheOutputAfterTheSource) {
  EXPECT_EQ(optionsFor({"a.b/c.d.bf"}).output, "c.d");
  for (const char* nameless : {"-", "a.b/plain", ".hidden"})
    EXPECT_EQ(optionsFor({nameless}).output, "a.out");
  for (const auto& [kind, name] : {std::pair{"obj", "x.o"},
                                   {"asm", "x.s"},
                                   {"llvm", "x.ll"},
                                   {"bc", "x.bc"},
                                   {"ir", "x.bfir"}})
    EXPECT_EQ(optionsFor({"--emit", kind, "x.b"}).output, name);
  EXPECT_EQ(optionsFor({"--emit=asm", "-"}).output, "a.s");
  EXPECT_EQ(optionsFor({"--target=wasm32-wasi", "x.b"}).output, "x.wasm");
  EXPECT_EQ(optionsFor({"--target=x86_64-windows-gnu", "x.b"}).output, "x.exe");
  EXPECT_EQ(optionsFor({"--", "-x.b"}).input, "-x.b");
}

TEST(CommandLine, TellsTheLanguageByTheEnding) {
  using frontend::Language;
  EXPECT_EQ(optionsFor({"x.OOK"}).language, Language::Ook);
  EXPECT_EQ(optionsFor({"x.bfir"}).language, Language::Ir);
  EXPECT_EQ(optionsFor({"x.txt"}).language, Language::Brainfuck);
  EXPECT_EQ(optionsFor({"x.ook", "--lang=bf"}).language, Language::Brainfuck);
}

TEST(CommandLine, SelectsPassesInTheGivenOrder) {
  const passes::Pass& first = passes::allPasses().front();
  const passes::Pass& last = passes::allPasses().back();
  const std::string list = nameOf(last) + "," + nameOf(first) + "," + nameOf(last);
  EXPECT_EQ(optionsFor({"--passes", list, "x.b"}).pipeline, (std::vector{&last, &first, &last}));
  EXPECT_TRUE(optionsFor({"--passes=", "x.b"}).pipeline.empty());
  EXPECT_THAT(
      optionsFor({"--disable-pass", nameOf(first), "--disable-pass", nameOf(last), "x.b"}).pipeline,
      testing::Each(testing::Not(testing::AnyOf(&first, &last))));
}

TEST(CommandLine, UnknownNamesListTheKnownOnes) {
  for (const char* flag : {"--passes=nope", "--disable-pass=nope", "--print-after=nope"})
    for (const passes::Pass& pass : passes::allPasses())
      EXPECT_THAT(errorFor({flag, "x.b"}), HasSubstr(nameOf(pass)));
  EXPECT_THAT(errorFor({"--target=vax", "x.b"}), HasSubstr("wasm32-wasi"));
  EXPECT_THAT(errorFor({"-Wno-such", "x.b"}), HasSubstr("endless-loop"));
}

TEST(CommandLine, TakesClangsFlagsForTheOutput) {
  EXPECT_EQ(optionsFor({"-c", "x.b"}).output, "x.o");
  EXPECT_EQ(optionsFor({"-S", "-c", "x.b"}).output, "x.s");
  EXPECT_EQ(optionsFor({"-emit-llvm", "-c", "x.b"}).output, "x.bc");
  EXPECT_EQ(optionsFor({"-S", "x.b", "-emit-llvm"}).output, "x.ll");
  EXPECT_TRUE(optionsFor({"-fsyntax-only", "-c", "x.b"}).checkOnly);
  EXPECT_THAT(errorFor({"-emit-llvm", "x.b"}), HasSubstr("needs -S"));
  EXPECT_THAT(errorFor({"-c", "--emit=ir", "x.b"}), HasSubstr("one or the other"));
}

TEST(CommandLine, RefusesALongOptionWithOneDash) {
  for (const std::string flag : {"-emit=llvm", "-eof=zero", "-eof", "-export=f", "-overflow=error",
                                 "-run", "-help", "-words=a", "-cell-bits=16", "-counts=hex"})
    EXPECT_THAT(errorFor({flag, "x.b"}), HasSubstr("write '-" + flag + "'"));
  EXPECT_THAT(errorFor({"-emit-obj"}), HasSubstr("unknown option '-emit-obj'"));
  EXPECT_EQ(optionsFor({"-e+."}).code, "+.");
  EXPECT_EQ(optionsFor({"-e", "-eof"}).code, "-eof");
  EXPECT_EQ(optionsFor({"-o", "-run", "--", "-emit"}).input, "-emit");
  EXPECT_EQ(optionsFor({"-oout", "x.b"}).output, "out");
}

TEST(CommandLine, TellsTheCountsByTheEnding) {
  using frontend::Counts;
  EXPECT_EQ(optionsFor({"x.bpk"}).counts, Counts::Hex);
  EXPECT_EQ(optionsFor({"x.bpk", "--counts=after"}).counts, Counts::After);
  EXPECT_EQ(optionsFor({"x.b"}).counts, Counts::None);
  EXPECT_THAT(errorFor({"x.ook", "--counts=hex"}), HasSubstr("only with Brainfuck"));
}

TEST(CommandLine, ExplainsWhatIsWrong) {
  const std::vector<std::pair<Arguments, std::string>> cases = {
      {{}, "no source file"},
      {{"a.b", "c.b"}, "not both 'a.b' and 'c.b'"},
      {{"--fast", "x.b"}, "unknown option '--fast'"},
      {{"-O4", "x.b"}, "-O takes 0|1|2|3, not '4'"},
      {{"--cell-bits=65", "x.b"}, "--cell-bits takes a whole number from 1 to 64, not '65'"},
      {{"--tape-size=0", "x.b"}, "--tape-size takes a whole number from 1"},
      {{"--eval-steps=-1", "x.b"}, "--eval-steps takes a whole number"},
      {{"-j", "x.b"}, "-j takes a whole number"},
      {{"x.b", "-o"}, "-o"},
      {{"--run-steps=5", "x.b"}, "--run-steps needs --run"},
      {{"--run", "-o", "y", "x.b"}, "--run writes no file"},
      {{"--run", "--target=wasm32-wasi", "x.b"}, "--run cannot run a program for wasm32-wasi"},
      {{"--cpu=abacus", "x.b"}, "abacus"},
  };
  for (const auto& [arguments, message] : cases)
    EXPECT_THAT(errorFor(arguments), HasSubstr(message));
}

} // namespace
} // namespace bfaot::driver
