# Z3 is loaded when `--prove` asks for it, so the build needs neither its headers nor its library.
bfaot_library(bfaot_prove ${CMAKE_CURRENT_SOURCE_DIR} bfaot_ir bfaot_os ${CMAKE_DL_LIBS})
