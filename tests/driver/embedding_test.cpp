// Exported functions in real hosts.
#include "compiler/backend/export_names.h"
#include "compiler/frontend/brackets.h"
#include "tests/driver/host_fixture.h"
#include "tests/support/targets.h"

#include <llvm/ADT/StringExtras.h>

namespace bfaot::driver {
namespace {

using Embedding = HostTest;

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

bool isRefused(llvm::StringRef name) {
  return llvm::errorToBool(backend::checkExportName(name));
}

TEST_F(Embedding, NamesThatCHasTakenAreRefused) {
  for (const char* name :
       {"write", "malloc", "environ", "stdout", "sin", "pthread_create", "atexit", "_Bool",
        "_start", "FILE", "uint8_t", "main", "BFAOT_IO_DEFINED"})
    EXPECT_TRUE(isRefused(name)) << name;
  for (const char* name : {"run", "hello", "string", "rot13", "HELLO", "Eval", "step", "reverse"})
    EXPECT_FALSE(isRefused(name)) << name;
  EXPECT_THAT(bfaot({"--emit=header", "--export=write"}).err,
              HasSubstr("which is a name of the C library; try 'run_write'"));
  EXPECT_THAT(bfaot({"--emit=header", "--export=size_t"}).err, HasSubstr("try 'run'"));
}

TEST_F(Embedding, NoMacroOfACompilerOrOfStandardCIsAName) {
  const ProcessResult macros = shell(R"(
    for target in x86_64-linux aarch64-linux riscv64-linux wasm32-wasip1 x86_64-windows-gnu; do
      )" BFAOT_LLVM_TOOLS_DIR R"(/clang --target=$target -dM -E -xc++ /dev/null
    done
    for name in assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp \
        signal stdalign stdarg stdatomic stdbool stddef stdio stdlib stdnoreturn string tgmath \
        threads time uchar wchar wctype; do
      echo "#include <$name.h>"
    done | gcc -std=c11 -dM -E -)");
  ASSERT_THAT(macros.out, HasSubstr("#define linux "));
  ASSERT_THAT(macros.out, HasSubstr("#define EOF "));
  for (llvm::StringRef line : llvm::split(macros.out, '\n'))
    if (line.consume_front("#define ")) {
      EXPECT_TRUE(isRefused(line.substr(0, line.find_first_of(" (")))) << line.str();
    }
}

TEST_F(Embedding, ACallbackCanBeCancelledAndSeesItsCallers) {
  write("deep.bf", "," + std::string(500, '[') + ",." + std::string(500, ']'));
  for (const std::string level : {"-O0", "-O2"})
    expectOutput("bfaot --emit=obj --export=deep deep.bf " + level + R"(
      bfaot --emit=header --export=deep
      g++ -pthread -rdynamic -xc++ cancelling_host.c -xnone deep.o -o host; ./host)",
                 "the backtrace reaches the host\ndestroyed\ncancelled\n");
}

TEST_F(Embedding, AnObjectKeepsTheProtectionsOfControlFlow) {
  for (const auto& [target, features] :
       {std::pair<std::string, std::string>("x86_64-linux-gnu", "IBT, SHSTK\n"),
        {"aarch64-linux-gnu", "BTI, PAC\n"}})
    expectOutput("bfaot --emit=obj --export=reverse reverse.bf --target=" + target + R"(
      ld.lld -shared reverse.o -o reverse.so; llvm-readelf -n reverse.so | sed -n 's/.*feature: //p'
      llvm-objdump -d --disassemble-symbols=reverse reverse.so | grep -A1 '<reverse>:' |
        grep -qE 'endbr64|paciasp')",
                 features);
}

TEST_F(Embedding, TheDeepestNestFitsTheStackThatTheDocsName) {
  write("deep.bf", "," + std::string(frontend::maxLoopDepth, '[') + ",." +
                       std::string(frontend::maxLoopDepth, ']'));
  expectOutput(R"(bfaot --emit=obj --export=program -O0 --eof=zero deep.bf
    bfaot --emit=header --export=program
    gcc -I. deep.o )" BFAOT_SOURCE_DIR R"(/tests/support/stream_host.c -o host
    printf abc | (ulimit -s 1024; ./host) | head -c 2)",
               "bc");
}

TEST_F(Embedding, AnObjectForWasiGoesIntoASharedLibrary) {
  expectOutput(R"(bfaot --emit=obj --export=scan --target=wasm32-wasi -e ',[>,]<[<]>[.>]+.'
    wasm-ld -shared --experimental-pic --unresolved-symbols=import-dynamic a.o -o a.wasm
    node -p 'WebAssembly.Module.exports(new WebAssembly.Module(fs.readFileSync("a.wasm")))
               .some(each => each.name == "scan") + ""')",
               "true\n");
}

TEST_F(Embedding, EachObjectForWindowsKeepsItsUnwindTables) {
  expectOutput(R"(for name in reverse endless; do
      bfaot --emit=obj --export=$name --target=x86_64-windows-gnu $name.bf
    done
    x86_64-w64-mingw32-gcc -shared reverse.o endless.o -o both.dll
    llvm-readobj --unwind both.dll | grep -cE 'StartAddress: (reverse|endless) ')",
               "2\n");
}

} // namespace
} // namespace bfaot::driver
