cmake_minimum_required(VERSION 3.25)
project(bfaot VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Optimizing ahead-of-time compiler from Brainfuck to native code")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Release flags" FORCE)
endif()

find_package(LLVM REQUIRED CONFIG PATHS /usr/lib/llvm-19 NO_DEFAULT_PATH)
find_package(fmt REQUIRED)

# What every C++ target builds with.
add_library(bfaot_common INTERFACE)
target_include_directories(bfaot_common INTERFACE ${PROJECT_SOURCE_DIR})
target_include_directories(bfaot_common SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_compile_options(bfaot_common INTERFACE -Wall -Wextra)
target_link_libraries(bfaot_common INTERFACE LLVM fmt::fmt)

add_subdirectory(ir)
