// Exported functions in real hosts, and the CMake package.
#include "tests/driver/driver_fixture.h"
#include "tests/support/targets.h"

namespace bfaot::driver {
namespace {

class Embedding : public DriverTest {
protected:
  Embedding() {
    write("reverse.bf", ">,[>,]<[.<]");
    write("endless.bf", ",[.]");
    expectOutput("cp " BFAOT_SOURCE_DIR "/tests/driver/hosts/* .", "");
  }

  void expectOutput(const std::string& script, const std::string& output) const {
    const ProcessResult result = shell("set -e; PATH=$PATH:" BFAOT_LLVM_TOOLS_DIR "; " + script);
    EXPECT_EQ(result.status, 0) << script << "\n" << result.err;
    EXPECT_EQ(result.out, output) << script;
  }
};

TEST_F(Embedding, TwoProgramsInOneSharedLibraryServeCAndCppUnderSanitizers) {
  expectOutput(R"(
    bfaot --emit=obj --export=reverse --tape-size=12 reverse.bf
    bfaot --emit=obj --export=endless -w -O0 -g --max-steps=5 --unbuffered endless.bf
    bfaot --emit=header --export=reverse reverse.bf
    bfaot --emit=header --export=endless
    gcc -shared -Wl,-z,text,--no-undefined,--fatal-warnings reverse.o endless.o -o libboth.so
    llvm-nm -Dj --defined-only libboth.so)",
               "endless\nreverse\n");
  // ThreadSanitizer cannot lay out its memory under the randomization of newer kernels.
  for (const std::string compiler : {"gcc -std=c11 -fsanitize=address", "g++ -fsanitize=thread"})
    expectOutput(compiler + " -Wall -Wextra -pedantic -Werror -pthread host.c ./libboth.so -o host;"
                            "if setarch -R true; then setarch -R ./host; else ./host; fi",
                 "done\n");
}

TEST_F(Embedding, AnObjectExportsOneSymbolAndNeedsOnlyTheCLibrary) {
  for (const std::string& target : test::allTargets())
    expectOutput(
        "bfaot --emit=obj --export=flush --cell-bits=21 --io=utf8 --tape-size=99 --tape-wrap "
        "-e ',[>,]<[<]>[.>]' --target=" +
            target + "; llvm-nm -gj a.o | grep -vx 'mem[a-z]*\\|__.*'",
        "calloc\nflush\nfree\n");
}

TEST_F(Embedding, TheInstalledPackageBuildsProgramsAndLibraries) {
  expectOutput(R"(
    cmake --install "$0" --component compiler --prefix "$PWD/first" >&2
    mv first "moved prefix"
    cmake -B out -DCMAKE_C_COMPILER=gcc -DCMAKE_PREFIX_PATH="$PWD/moved prefix" >&2
    cmake --build out >&2
    cmake --install out --prefix "$PWD/user" >&2
    out/host
    printf ab | user/bin/backward
    echo ',+.' > reverse.bf
    cmake --build out --target backward >&2
    printf ab | out/backward)",
               "done\nbab");
}

} // namespace
} // namespace bfaot::driver
