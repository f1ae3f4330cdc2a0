# One GoogleTest executable a folder: tests/NAME/*.cpp becomes NAME_tests.

find_package(GTest REQUIRED)
include(GoogleTest)

bfaot_library(bfaot_test_support support bfaot_programs bfaot_frontend bfaot_passes GTest::gtest)
target_compile_definitions(bfaot_test_support PUBLIC
  BFAOT_COMPILER_PATH="${PROJECT_BINARY_DIR}/bfaot"
  BFAOT_BENCH_PATH="${PROJECT_BINARY_DIR}/bfaot-bench"
  BFAOT_RUNTIME_LIBRARY_PATH="${PROJECT_BINARY_DIR}/libbfaot_rt.a"
  BFAOT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  BFAOT_BINARY_DIR="${PROJECT_BINARY_DIR}"
  BFAOT_LLVM_TOOLS_DIR="${LLVM_TOOLS_BINARY_DIR}")

# LINKS names the libraries under test beyond the front end and the passes; RUNS, the tools.
function(bfaot_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LINKS;RUNS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  set(name ${folder}_tests)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE bfaot_test_support GTest::gmock GTest::gtest_main)
  foreach(library IN LISTS arg_LINKS)
    if(TARGET ${library})
      target_link_libraries(${name} PRIVATE ${library})
    endif()
  endforeach()
  foreach(tool IN LISTS arg_RUNS)
    if(TARGET ${tool})
      add_dependencies(${name} ${tool})
    endif()
  endforeach()
  # Test bodies take longer to optimize than to run.
  target_compile_options(${name} PRIVATE -O0)
  target_precompile_headers(${name} PRIVATE <gtest/gtest.h>)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${folder} TIMEOUT 900)
endfunction()

bfaot_tests(ir)
bfaot_tests(frontend)
bfaot_tests(passes)
bfaot_tests(backend LINKS bfaot_backend RUNS bfaot)
bfaot_tests(driver LINKS bfaot_driver RUNS bfaot bfaot_rt)
bfaot_tests(runtime RUNS bfaot bfaot_rt)
bfaot_tests(differential RUNS bfaot)
bfaot_tests(corpus RUNS bfaot)
bfaot_tests(docs RUNS bfaot bfaot_rt)
bfaot_tests(bench LINKS bfaot_bench RUNS bfaot bfaot-bench)

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  elseif(NOT TARGET ${folder}_tests AND NOT folder MATCHES "support|fuzz")
    bfaot_tests(${folder} RUNS bfaot)
  endif()
endforeach()
