# Links the compiler so that it starts and allocates quickly. Starting is most of a small compile.

function(link_for_quick_start executable)
  # At a fixed address, LLVM's tables need no relocating. It is a high one, since --run may load a
  # program into this process at the usual one.
  include(CheckLinkerFlag)
  set(fixed_address -no-pie LINKER:--image-base=0x60000000)
  check_linker_flag(CXX "${fixed_address}" BFAOT_LINKER_TAKES_IMAGE_BASE)
  if(BFAOT_LINKER_TAKES_IMAGE_BASE)
    target_link_options(${executable} PRIVATE ${fixed_address})
  endif()

  # See backend/unused_targets.cpp. Nothing reads assembly, for any target.
  set(used_targets AArch64 RISCV WebAssembly X86)
  foreach(target ${LLVM_TARGETS_TO_BUILD})
    set(unused_parts AsmParser)
    if(NOT target IN_LIST used_targets)
      list(APPEND unused_parts AsmPrinter Target TargetInfo TargetMC)
    endif()
    foreach(part ${unused_parts})
      target_link_options(${executable} PRIVATE
                          LINKER:--defsym=LLVMInitialize${target}${part}=bfaotRegisterNothing)
    endforeach()
  endforeach()
  target_link_options(${executable} PRIVATE LINKER:--undefined=bfaotRegisterNothing)

  # Each shared library takes time to load. An archive that comes first leaves it unneeded.
  target_link_options(${executable} PRIVATE -static-libstdc++ -static-libgcc)
  foreach(name fmt manifests polly)
    target_sources(${executable} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../start_up/${name}.cpp)
  endforeach()
  foreach(name z zstd)
    find_library(BFAOT_ARCHIVE_${name} lib${name}.a)
    if(BFAOT_ARCHIVE_${name})
      target_link_options(${executable} PRIVATE ${BFAOT_ARCHIVE_${name}})
    endif()
  endforeach()

  # The C library's allocator would take a quarter of a large compile.
  find_package(mimalloc QUIET)
  if(mimalloc_FOUND)
    target_sources(${executable} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../start_up/allocator.cpp)
    target_link_libraries(${executable} PRIVATE mimalloc)
  endif()
endfunction()
