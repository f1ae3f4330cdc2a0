# Running processes and reading manifests, which the tests need too.
bfaot_library(bfaot_system system bfaot_os)
bfaot_library(bfaot_programs programs bfaot_system)
bfaot_library(bfaot_bench tool bfaot_programs CLI11::CLI11)

file(GLOB workloads CONFIGURE_DEPENDS workloads/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${workloads})
set(entries "")
foreach(path IN LISTS workloads)
  cmake_path(GET path FILENAME name)
  file(READ ${path} text)
  string(APPEND entries "{\"${name}\", R\"file(${text})file\"},\n")
endforeach()
file(CONFIGURE OUTPUT built_in_workloads.inc CONTENT "@entries@" @ONLY)
target_include_directories(bfaot_bench PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

# A child's peak memory is never below what the tool held when it forked. Loading all of LLVM would
# make that many megabytes, so the tool takes the two small libraries that it uses instead.
add_executable(bfaot-bench tool/main.cpp)
target_link_libraries(bfaot-bench PRIVATE bfaot_bench bfaot_programs bfaot_system bfaot_os
                      $<TARGET_FILE:LLVMSupport> $<TARGET_FILE:LLVMDemangle>)
target_link_options(bfaot-bench PRIVATE LINKER:--as-needed -static-libstdc++ -static-libgcc)
install(TARGETS bfaot-bench)
