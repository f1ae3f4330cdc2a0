# tests/fuzz/NAME.cpp becomes fuzz_NAME. Without BFAOT_FUZZ they are compiled but not linked, so
# that they keep up with the code.

option(BFAOT_FUZZ "Build the libFuzzer targets; needs clang, and is best with BFAOT_SANITIZE" OFF)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(NOT BFAOT_FUZZ)
  add_library(fuzz_objects OBJECT ${sources})
  target_link_libraries(fuzz_objects PRIVATE bfaot_test_support)
  target_compile_options(fuzz_objects PRIVATE -O0)
  return()
endif()

# Only the code under test guides the fuzzer.
foreach(library bfaot_ir bfaot_passes bfaot_frontend bfaot_backend)
  target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link)
  target_link_options(${library} INTERFACE -fsanitize=fuzzer-no-link)
endforeach()

add_custom_target(fuzzers)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE bfaot_test_support)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
target_link_libraries(fuzz_machine_code PRIVATE bfaot_backend)
