# One GoogleTest executable a folder: tests/NAME/*.cpp becomes NAME_tests.

find_package(GTest REQUIRED)
include(GoogleTest)

execute_process(COMMAND node --version OUTPUT_VARIABLE node_version OUTPUT_STRIP_TRAILING_WHITESPACE)
if(node_version MATCHES "^v([0-9]+)" AND CMAKE_MATCH_1 LESS 26)
  message(FATAL_ERROR "The tests need Node.js 26, not ${node_version}. -DBUILD_TESTING=OFF builds "
                      "without them.")
endif()

bfaot_library(bfaot_test_support support bfaot_programs bfaot_frontend bfaot_passes GTest::gtest)
target_compile_definitions(bfaot_test_support PUBLIC
  BFAOT_COMPILER_PATH="${PROJECT_BINARY_DIR}/bfaot"
  BFAOT_BENCH_PATH="${PROJECT_BINARY_DIR}/bfaot-bench"
  BFAOT_RUNTIME_LIBRARY_PATH="${PROJECT_BINARY_DIR}/libbfaot_rt.a"
  BFAOT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  BFAOT_BINARY_DIR="${PROJECT_BINARY_DIR}"
  BFAOT_LLVM_TOOLS_DIR="${LLVM_TOOLS_BINARY_DIR}")

# What a folder's tests link beyond the support library, and the tools that they run.
set(backend_links bfaot_backend)
set(bench_links bfaot_bench)
set(differential_links bfaot_backend)
set(driver_links bfaot_driver)
set(page_links bfaot_page)
set(profile_links bfaot_profile)
set(prove_links bfaot_driver)
foreach(folder backend bench corpus differential docs driver page profile prove runtime)
  set(${folder}_tools bfaot)
endforeach()
list(APPEND bench_tools bfaot-bench)
list(APPEND docs_tools bfaot-bench)

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  set(name ${folder}_tests)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE bfaot_test_support ${${folder}_links} GTest::gmock
                                        GTest::gtest_main)
  add_dependencies(${name} bfaot_test_support ${${folder}_tools})
  # Test bodies take longer to optimize than to run.
  target_compile_options(${name} PRIVATE -O0)
  target_precompile_headers(${name} PRIVATE <gmock/gmock.h>)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       TEST_FILTER -Wine/* PROPERTIES LABELS ${folder} TIMEOUT 900)
endforeach()

# One process runs all the tests under Wine, since setting it up takes longer than most of them.
add_test(NAME WineOnTarget COMMAND runtime_tests --gtest_filter=Wine/*)
set_tests_properties(WineOnTarget PROPERTIES LABELS runtime TIMEOUT 900)

add_subdirectory(fuzz)
