bfaot_library(bfaot_os os)
bfaot_library(bfaot_frontend frontend bfaot_ir)
bfaot_library(bfaot_backend backend bfaot_ir bfaot_os lldCOFF lldELF lldWasm lldCommon
              ${CMAKE_DL_LIBS})
target_precompile_headers(bfaot_backend PRIVATE <llvm/IR/IRBuilder.h> <llvm/IR/Module.h>
                          <llvm/Target/TargetMachine.h>)
bfaot_library(bfaot_c c bfaot_backend)
bfaot_library(bfaot_page page bfaot_frontend bfaot_passes bfaot_backend)
bfaot_library(bfaot_profile profile bfaot_frontend bfaot_passes bfaot_backend)
add_subdirectory(prove)
bfaot_library(bfaot_driver driver bfaot_c bfaot_page bfaot_profile bfaot_prove CLI11::CLI11
              ${PROJECT_BINARY_DIR}/runtime/stand_in.a)
# The runtime's entry point comes along, and needs a compiled program unless it is dropped.
target_link_options(bfaot_driver INTERFACE LINKER:--gc-sections)

file(RELATIVE_PATH libdir_from_bindir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_source_files_properties(driver/linking_advice.cpp PROPERTIES
  COMPILE_DEFINITIONS BFAOT_LIBDIR_FROM_BINDIR="${libdir_from_bindir}")

get_target_property(runtime_archives bfaot_rt ARCHIVES)
add_dependencies(bfaot_backend bfaot_rt)
set_source_files_properties(backend/embedded_runtime.cpp PROPERTIES
  OBJECT_DEPENDS "${runtime_archives}"
  COMPILE_DEFINITIONS BFAOT_RUNTIME_DIR="${PROJECT_BINARY_DIR}/runtime")
file(GLOB portable_files ${PROJECT_SOURCE_DIR}/runtime/portable/*.h)
set_source_files_properties(c/support.cpp PROPERTIES
  OBJECT_DEPENDS "${portable_files}"
  COMPILE_DEFINITIONS BFAOT_PORTABLE_DIR="${PROJECT_SOURCE_DIR}/runtime/portable")
file(GLOB web_files CONFIGURE_DEPENDS page/web/*)
set_source_files_properties(page/document.cpp PROPERTIES
  OBJECT_DEPENDS "${web_files}"
  COMPILE_DEFINITIONS BFAOT_WEB_DIR="${CMAKE_CURRENT_SOURCE_DIR}/page/web")

add_executable(bfaot driver/main.cpp)
target_link_libraries(bfaot PRIVATE bfaot_driver)
set_target_properties(bfaot PROPERTIES BFAOT_STATIC_LLVM ON DISABLE_PRECOMPILE_HEADERS ON)
target_link_options(bfaot PRIVATE LINKER:--as-needed)
if(BFAOT_HAS_LLVM_ARCHIVES)
  include(cmake/start_up.cmake)
  link_for_quick_start(bfaot)
endif()
install(TARGETS bfaot COMPONENT compiler)
