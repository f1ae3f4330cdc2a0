# The runtime, cross-compiled by clang for every target, whichever compiler builds the rest.
# Each target gets two archives: standalone.a, which the compiler embeds, and libbfaot_rt.a, for
# linking with a C compiler. The compiler also embeds function.bc, for exported functions, and
# links stand_in.a, for --run.

set(common_flags -std=c23 -ffreestanding -nostdlibinc -I${PROJECT_SOURCE_DIR} -Wall -Wextra
    -ffunction-sections -fdata-sections -fno-stack-protector -fno-asynchronous-unwind-tables
    -fno-ident -fno-vectorize)
# Debuggers unwind by .debug_frame, which unlike .eh_frame is stripped from programs without -g.
set(elf_flags -fforce-dwarf-frame -fPIC -fno-semantic-interposition)
if(BFAOT_WERROR)
  list(APPEND common_flags -Werror)
endif()

# Compiles `source` to `name`.o with the target's `flags` and the further arguments, and appends
# the object to the named list.
function(runtime_object list_name name source)
  set(object ${folder}/${name}.o)
  set(arguments ${common_flags} ${flags} ${ARGN})
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/${source})
  add_custom_command(OUTPUT ${object} DEPENDS ${source} DEPFILE ${object}.d VERBATIM
    COMMAND ${llvm_clang} ${arguments} -MD -MF ${object}.d -c ${source} -o ${object}
    COMMENT "Building the runtime: ${target} ${name}")
  set(${list_name} ${${list_name}} ${object} PARENT_SCOPE)
endfunction()

# The further arguments are objects, or archives whose members it takes.
function(runtime_archive archive)
  add_custom_command(OUTPUT ${archive} DEPENDS ${ARGN} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E rm -f ${archive}
    COMMAND ${llvm_ar} qcsDL ${archive} ${ARGN})
  set_property(DIRECTORY APPEND PROPERTY archives ${archive})
endfunction()

# PLATFORM lists the files of platform/, and PROFILE those of profile/ that not every target has.
# SCAN names the file of scan/. WIDER lists instruction sets that scan/choose.c may pick over the
# baseline; NAME_flags holds the flags of each. IMPORTS names the file of platform/ that lists the
# functions of a DLL.
function(runtime target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "IMPORTS;SCAN" "FLAGS;PLATFORM;PROFILE;WIDER")
  set(flags ${arg_FLAGS})
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target})
  # For clang-tidy and clangd.
  string(JOIN "\n" lines ${common_flags} ${flags} -DCELL_BITS=8 -DSCANS=baselineScans "")
  file(CONFIGURE OUTPUT ${folder}/compile_flags.txt CONTENT "${lines}")

  runtime_object(objects io io.c -O2)
  runtime_object(objects runs scan/runs.c -O2 -fno-unroll-loops)
  foreach(name buffers copies dump message start stop tape)
    runtime_object(objects ${name} ${name}.c -Os)
  endforeach()
  foreach(name counts ranking ${arg_PROFILE})
    runtime_object(objects ${name} profile/${name}.c -Os)
  endforeach()
  foreach(name limits ring values)
    runtime_object(objects ${name} dialects/${name}.c -Os)
  endforeach()
  foreach(name IN LISTS arg_PLATFORM)
    runtime_object(objects ${name} platform/${name}.c -Os)
  endforeach()
  foreach(bits 8 16 32 64)
    runtime_object(objects choose${bits} scan/choose.c -Os -DCELL_BITS=${bits})
    foreach(set baseline ${arg_WIDER})
      runtime_object(objects ${set}${bits} scan/${arg_SCAN}.c -O2 -DCELL_BITS=${bits}
                     -DSCANS=${set}Scans ${${set}_flags})
    endforeach()
  endforeach()
  runtime_object(standalone builtins builtins.c -O2 -fno-unroll-loops)
  # Only the compiler's own link has the tables that these need.
  if(linux_timer IN_LIST arg_PLATFORM)
    runtime_object(standalone sampler profile/sampler.c -Os)
    runtime_object(standalone times profile/times.c -Os)
  endif()
  if(arg_IMPORTS)
    set(list ${CMAKE_CURRENT_SOURCE_DIR}/platform/${arg_IMPORTS}.def)
    add_custom_command(OUTPUT ${folder}/imports.a DEPENDS ${list} VERBATIM
      COMMAND ${LLVM_TOOLS_BINARY_DIR}/llvm-dlltool -m i386:x86-64 -d ${list} -l ${folder}/imports.a)
    list(APPEND standalone ${folder}/imports.a)
  endif()
  runtime_object(hosted hosted hosted.c -Os)

  runtime_object(bitcode function function.c -O2 -emit-llvm)
  foreach(bits 8 16 32 64)
    runtime_object(bitcode function${bits} scan/${arg_SCAN}.c -O2 -emit-llvm -DFOR_FUNCTION
                   -DCELL_BITS=${bits} -DSCANS=baselineScans)
  endforeach()
  add_custom_command(OUTPUT ${folder}/function.bc DEPENDS ${bitcode} VERBATIM
    COMMAND ${LLVM_TOOLS_BINARY_DIR}/llvm-link ${bitcode} -o ${folder}/function.bc)
  set_property(DIRECTORY APPEND PROPERTY archives ${folder}/function.bc)

  if(target STREQUAL "${CMAKE_SYSTEM_PROCESSOR}-linux-gnu")
    runtime_object(standalone replay run/replay.c -Os)
    runtime_object(stand_in stand_in run/stand_in.c -Os)
    runtime_archive(${CMAKE_CURRENT_BINARY_DIR}/stand_in.a ${stand_in} ${objects})
    runtime_archive(${PROJECT_BINARY_DIR}/libbfaot_rt.a ${objects} ${hosted})
    install(FILES ${PROJECT_BINARY_DIR}/libbfaot_rt.a TYPE LIB)
  endif()
  runtime_archive(${folder}/standalone.a ${objects} ${standalone})
  install(FILES ${folder}/standalone.a RENAME libbfaot_rt.a
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/bfaot/${target})
endfunction()

set(avx2_flags -mavx2 -mbmi -mbmi2 -mlzcnt -falign-functions=64)
set(avx512_flags ${avx2_flags} -mavx512bw -mavx512dq)

set(linux_files PLATFORM linux linux_file linux_terminal linux_timer
                PROFILE counts_output stacks)

runtime(x86_64-linux-gnu FLAGS --target=x86_64-linux-gnu ${elf_flags}
        ${linux_files} PLATFORM x86_64 SCAN vector WIDER avx2 avx512)
runtime(aarch64-linux-gnu FLAGS --target=aarch64-linux-gnu ${elf_flags}
        ${linux_files} PLATFORM aarch64 SCAN vector)
runtime(riscv64-linux-gnu FLAGS --target=riscv64-linux-gnu -march=rv64gc -mabi=lp64d ${elf_flags}
        ${linux_files} PLATFORM riscv64 SCAN word)
runtime(wasm32-wasi FLAGS --target=wasm32-wasip1 -msimd128 -mbulk-memory
        PLATFORM wasi SCAN vector)
runtime(x86_64-windows-gnu FLAGS --target=x86_64-windows-gnu -fasynchronous-unwind-tables
        PLATFORM windows_console windows_entry windows_file windows_memory windows_signals
                 windows_streams windows_text
        PROFILE counts_output stacks IMPORTS kernel32 SCAN vector WIDER avx2 avx512)

get_directory_property(archives archives)
add_custom_target(bfaot_rt ALL DEPENDS ${archives})
set_target_properties(bfaot_rt PROPERTIES ARCHIVES "${archives}")
install(FILES bfaot_runtime.h TYPE INCLUDE)
install(FILES run_wasi.mjs DESTINATION ${CMAKE_INSTALL_DATADIR}/bfaot)
