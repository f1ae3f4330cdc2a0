bfaot_library(bfaot_frontend frontend bfaot_ir)
bfaot_library(bfaot_backend backend bfaot_ir lldELF lldWasm lldCommon)
bfaot_library(bfaot_driver driver bfaot_frontend bfaot_passes bfaot_backend CLI11::CLI11)

file(GLOB main CONFIGURE_DEPENDS driver/main.cpp)
if(main)
  add_executable(bfaot driver/main.cpp)
  target_link_libraries(bfaot PRIVATE bfaot_driver)
endif()
