// What is installed: the CMake package in users' projects, the docs and the Debian package's
// notices.
#include "tests/driver/host_fixture.h"

#include <fmt/core.h>
#include <llvm/Config/llvm-config.h>

namespace bfaot::driver {
namespace {

class Package : public HostTest {
protected:
  /// Installs the compiler, and makes the folder `project` with these lines in its CMakeLists.txt.
  void writeProject(const std::string& languages, const std::string& lines) const {
    expectOutput(R"(cmake --install "$0" --component compiler --prefix "$PWD/prefix" >&2
      mkdir project; cp reverse.bf project)",
                 "");
    write("project/CMakeLists.txt", "cmake_minimum_required(VERSION 3.20)\nproject(user " +
                                        languages + ")\nfind_package(bfaot REQUIRED)\n" + lines);
  }

  static inline const std::string configure =
      R"(cmake --fresh -S project -B out -DCMAKE_PREFIX_PATH="$PWD/prefix" >&2 )";
  static inline const std::string build = "\ncmake --build out >&2\n";
};

TEST_F(Package, BuildsProgramsAndLibraries) {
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

TEST_F(Package, FollowsTheToolchain) {
  writeProject("NONE", "bfaot_add_executable(p reverse.bf)");
  for (const auto& [settings, format] : std::map<std::string, std::string>{
           {"-DCMAKE_SYSTEM_NAME=Windows", "coff-x86-64"},
           {"-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64", "elf64-littleaarch64"},
           {"-DCMAKE_SYSTEM_NAME=Generic -DBFAOT_TARGET=wasm32-wasi", "wasm"}})
    expectOutput(fmt::format("rm -rf out; {}{}{} rm -r out/p.bfaot;"
                             "llvm-objdump -a out/p* | sed -n 's/.*file format //p'",
                             configure, settings, build),
                 format + "\n");
  const ProcessResult result =
      shell(configure + "-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=mips");
  EXPECT_NE(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("bfaot has no target for mips-linux"));
}

TEST_F(Package, FollowsACrossCompilerThatHasNoToolchainFile) {
  writeProject("C", R"(bfaot_add_library(reversing reverse.bf EXPORT reverse))");
  expectOutput(configure + "-DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc" + build +
                   "llvm-objdump -a out/libreversing.a | sed -n 's/.*file format //p'",
               "coff-x86-64\n");
}

TEST_F(Package, OptionsMayDependOnTheConfiguration) {
  writeProject("NONE", R"(bfaot_add_executable(p reverse.bf
    OPTIONS $<$<CONFIG:Debug>:-g> "$<$<CONFIG:Release>:--max-output=1;-O1>"))");
  expectOutput(configure + R"(-G 'Ninja Multi-Config'
    for each in Debug Release; do
      cmake --build out --config $each >&2
      printf ab | out/$each/p || echo " $?"
    done)",
               "bab 4\n");
}

TEST_F(Package, AnOptionMayHoldASemicolon) {
  writeProject("NONE", R"(bfaot_add_executable(p p.bf OPTIONS "--words=>,<,+,-,;,?,[,]"))");
  write("project/p.bf", "?+;");
  expectOutput(configure + build + "printf a | out/p", "b");
}

TEST_F(Package, TheInputForTrainingIsASource) {
  writeProject("NONE", R"(bfaot_add_executable(p reverse.bf OPTIONS --train=sample.txt)
    bfaot_add_executable(q reverse.bf OPTIONS $<$<CONFIG:Release>:--train=sample.txt>)
    bfaot_add_executable(r reverse.bf OPTIONS --train made.txt)
    add_custom_command(OUTPUT made.txt COMMAND ${CMAKE_COMMAND} -E touch made.txt))");
  write("project/sample.txt", "abc");
  expectOutput(configure + "-DCMAKE_BUILD_TYPE=Release" + build +
                   "touch project/sample.txt; cmake --build out | grep -o '[pqr].bfaot/program'",
               "p.bfaot/program\nq.bfaot/program\n");
}

TEST_F(Package, AnExportHidesNoHeaderOfTheSystem) {
  writeProject("C", R"(bfaot_add_library(text reverse.bf EXPORT string)
    add_executable(host host.c)
    target_compile_options(host PRIVATE -Werror)
    target_link_libraries(host PRIVATE text))");
  write("project/host.c", "#include \"string.h\"\n#include <string.h>\n"
                          "int main(void) { return string(0) + (int)strlen(\"\"); }");
  expectOutput(configure + "-DCMAKE_C_COMPILER=gcc" + build + "out/host", "");
}

TEST_F(Package, HasEveryPageAndExample) {
  expectOutput(R"(cmake --install "$0" --component docs --prefix "$PWD/prefix" >&2
    cd prefix/share/doc/bfaot; ls README.md
    diff -r -x '*.1' -x '*.bash' docs )" BFAOT_SOURCE_DIR "/docs",
               "README.md\n");
}

TEST_F(Package, ForDebianCarriesTheNoticesOfItsLibraries) {
  if (!test::isInstalled("dpkg"))
    GTEST_SKIP() << "the notices are those of Debian's packages";
  expectOutput(R"(cmake -DCPACK_GENERATOR=DEB -DCPACK_TEMPORARY_DIRECTORY="$PWD" \
    -DCPACK_LLVM_VERSION=)" +
                   std::to_string(LLVM_VERSION_MAJOR) +
                   " -P " BFAOT_SOURCE_DIR "/compiler/cmake/debian/finish.cmake",
               "");
  const std::string carried = read("usr/share/doc/bfaot/copyright");
  EXPECT_THAT(carried, HasSubstr("LLVM Exceptions"));
  for (const std::string package :
       {"libcli11-dev", "libfmt-dev", "zlib1g-dev", "libzstd-dev", "libstdc++6"})
    EXPECT_NE(carried.find(test::readFile("/usr/share/doc/" + package + "/copyright")),
              std::string::npos)
        << package;
}

} // namespace
} // namespace bfaot::driver
