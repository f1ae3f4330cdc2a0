file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(bfaot_ir STATIC ${sources})
target_link_libraries(bfaot_ir PUBLIC bfaot_common)
