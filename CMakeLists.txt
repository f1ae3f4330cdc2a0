cmake_minimum_required(VERSION 4.4)
project(bfaot VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Optimizing ahead-of-time compiler from Brainfuck to native code")

option(BFAOT_WERROR "Treat compiler warnings as errors" OFF)
option(BFAOT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16)
  message(FATAL_ERROR "bfaot needs GCC 16, but ${CMAKE_CXX_COMPILER} is "
                      "${CMAKE_CXX_COMPILER_VERSION}. Set CXX and configure a new build folder.")
endif()

set(CMAKE_CXX_STANDARD 23)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Release flags" FORCE)
endif()

include(GNUInstallDirs)
include(compiler/cmake/llvm.cmake)
# An installed compiler still finds an LLVM outside the loader's search path. Debian's is inside it.
if(NOT LLVM_LIBRARY_DIR MATCHES "^/usr/lib/llvm-")
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)

# What every C++ target builds with.
add_library(bfaot_common INTERFACE)
target_include_directories(bfaot_common INTERFACE ${PROJECT_SOURCE_DIR})
target_include_directories(bfaot_common SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_compile_definitions(bfaot_common INTERFACE BFAOT_VERSION="${PROJECT_VERSION}")
target_compile_options(bfaot_common INTERFACE -Wall -Wextra $<$<BOOL:${BFAOT_WERROR}>:-Werror>)
# LLVM 19's headers include <ciso646>, which has a #warning.
target_compile_options(bfaot_common INTERFACE -Wno-cpp)
target_link_libraries(bfaot_common INTERFACE bfaot_llvm fmt::fmt Threads::Threads)
# Reading these again for each file would be half of the build.
target_precompile_headers(bfaot_common INTERFACE <algorithm> <functional> <map> <set> <variant>
                          <fmt/format.h> <llvm/ADT/DenseMap.h> <llvm/ADT/STLExtras.h>
                          <llvm/ADT/StringExtras.h> <llvm/Support/Error.h>)
if(BFAOT_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(bfaot_common INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  # GCC takes the calls by which LLVM's headers unpoison fresh memory for reads of it.
  target_compile_options(bfaot_common INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  target_link_options(bfaot_common INTERFACE ${sanitizers})
endif()

# A static library of all the sources under `folder` but main.cpp. Further arguments name the
# libraries that it uses.
function(bfaot_library name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC bfaot_common ${ARGN})
endfunction()

bfaot_library(bfaot_ir ir)
target_precompile_headers(bfaot_ir PUBLIC <ir/build.h> <ir/walk.h>)
bfaot_library(bfaot_passes passes bfaot_ir)
add_subdirectory(runtime)
add_subdirectory(compiler)
add_subdirectory(bench)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

install(FILES docs/bfaot.1 docs/bfaot-bench.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES docs/bfaot.bash RENAME bfaot
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
include(compiler/cmake/package.cmake)
