# The package for find_package(bfaot), and the Debian package.

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_DATADIR}/cmake/bfaot)
set(config ${PROJECT_BINARY_DIR}/package/bfaotConfig)
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/bfaotConfig.cmake.in ${config}.cmake
  INSTALL_DESTINATION ${config_folder} PATH_VARS CMAKE_INSTALL_BINDIR
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(${config}Version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${config}.cmake ${config}Version.cmake DESTINATION ${config_folder} COMPONENT compiler)

# Laid out as in the source, so that the links between the pages hold.
install(FILES README.md TYPE DOC COMPONENT docs)
install(DIRECTORY docs TYPE DOC COMPONENT docs REGEX "\\.(1|bash)$" EXCLUDE)

# It holds what `cmake --install` installs, and what debian/finish.cmake adds.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The bfaot project" CACHE STRING "The package's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION
    "bfaot turns Brainfuck and Ook! programs into small standalone executables for
Linux, Windows and WebAssembly, with no other toolchain. bfaot-bench measures
what each optimization pass is worth.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For the baseline of bfaot-bench, and for --prove.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "clang-${LLVM_VERSION_MAJOR}, libz3-4")
set(CPACK_LLVM_VERSION ${LLVM_VERSION_MAJOR})
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian/finish.cmake)
include(CPack)
