# The Debian package. It holds what `cmake --install` installs.

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The bfaot project" CACHE STRING "The package's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION
    "bfaot turns Brainfuck and Ook! programs into small static executables for x86-64,
AArch64, RISC-V and WebAssembly, with no other toolchain. bfaot-bench measures what
each optimization pass is worth.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For the baseline of bfaot-bench.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS clang-${LLVM_VERSION_MAJOR})
include(CPack)
