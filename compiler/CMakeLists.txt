bfaot_library(bfaot_os os)
bfaot_library(bfaot_frontend frontend bfaot_ir)
bfaot_library(bfaot_backend backend bfaot_ir bfaot_os lldELF lldWasm lldCommon)
bfaot_library(bfaot_page page bfaot_frontend bfaot_passes bfaot_backend)
bfaot_library(bfaot_driver driver bfaot_frontend bfaot_passes bfaot_backend bfaot_page
              CLI11::CLI11)

get_target_property(runtime_archives bfaot_rt ARCHIVES)
add_dependencies(bfaot_backend bfaot_rt)
set_source_files_properties(backend/embedded_runtime.cpp PROPERTIES
  OBJECT_DEPENDS "${runtime_archives}"
  COMPILE_DEFINITIONS BFAOT_RUNTIME_DIR="${PROJECT_BINARY_DIR}/runtime")
file(GLOB web_files CONFIGURE_DEPENDS page/web/*)
set_source_files_properties(page/document.cpp PROPERTIES
  OBJECT_DEPENDS "${web_files}"
  COMPILE_DEFINITIONS BFAOT_WEB_DIR="${CMAKE_CURRENT_SOURCE_DIR}/page/web")

add_executable(bfaot driver/main.cpp)
target_link_libraries(bfaot PRIVATE bfaot_driver)
set_target_properties(bfaot PROPERTIES BFAOT_STATIC_LLVM ON)
target_link_options(bfaot PRIVATE LINKER:--gc-sections,--as-needed)
if(BFAOT_HAS_LLVM_ARCHIVES)
  # At a fixed address, LLVM's tables need no relocating as the compiler starts. It is a high one,
  # since --run may load a program into this process at the usual one.
  include(CheckLinkerFlag)
  set(fixed_address -no-pie LINKER:--image-base=0x60000000)
  check_linker_flag(CXX "${fixed_address}" BFAOT_LINKER_TAKES_IMAGE_BASE)
  if(BFAOT_LINKER_TAKES_IMAGE_BASE)
    target_link_options(bfaot PRIVATE ${fixed_address})
  endif()
  set(unused_targets ${LLVM_TARGETS_TO_BUILD})
  list(REMOVE_ITEM unused_targets AArch64 RISCV WebAssembly X86)
  foreach(target ${unused_targets})
    foreach(part AsmParser AsmPrinter Target TargetInfo TargetMC)
      target_link_options(bfaot PRIVATE
                          LINKER:--defsym=LLVMInitialize${target}${part}=bfaotRegisterNothing)
    endforeach()
  endforeach()
  target_link_options(bfaot PRIVATE LINKER:--undefined=bfaotRegisterNothing)
endif()
install(TARGETS bfaot)
