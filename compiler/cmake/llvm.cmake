# Finds a supported LLVM, with lld's libraries and the clang that compiles the runtime.

set(supported_llvm_versions 19 22)
set(BFAOT_LLVM_VERSION "" CACHE STRING "LLVM's major version; empty takes the first one installed")

function(stop_for_llvm problem version)
  list(JOIN supported_llvm_versions " and " supported)
  message(FATAL_ERROR "${problem} bfaot builds with LLVM ${supported}. On Debian:\n"
          "  apt-get install llvm-${version}-dev liblld-${version}-dev lld-${version} "
          "clang-${version} zlib1g-dev libzstd-dev\n"
          "Then configure a new build folder. -DLLVM_DIR=PREFIX/lib/cmake/llvm names an LLVM "
          "that is installed elsewhere.")
endfunction()

list(GET supported_llvm_versions 0 suggested)
set(candidates ${supported_llvm_versions})
if(BFAOT_LLVM_VERSION)
  if(NOT BFAOT_LLVM_VERSION IN_LIST supported_llvm_versions)
    stop_for_llvm("LLVM ${BFAOT_LLVM_VERSION} is not supported." ${suggested})
  endif()
  set(candidates ${BFAOT_LLVM_VERSION})
  set(suggested ${BFAOT_LLVM_VERSION})
endif()

# An unversioned llvm-config may belong to any release, so the versioned prefixes come first.
list(TRANSFORM candidates PREPEND /usr/lib/llvm- OUTPUT_VARIABLE prefixes)
find_package(LLVM QUIET CONFIG HINTS ${prefixes})
if(NOT LLVM_FOUND)
  stop_for_llvm("LLVM was not found." ${suggested})
elseif(NOT LLVM_VERSION_MAJOR IN_LIST supported_llvm_versions)
  stop_for_llvm("LLVM ${LLVM_PACKAGE_VERSION} in ${LLVM_DIR} is not supported." ${suggested})
elseif(NOT LLVM_VERSION_MAJOR IN_LIST candidates)
  stop_for_llvm("LLVM ${suggested} was asked for, but ${LLVM_DIR} was found." ${suggested})
endif()

find_package(LLD QUIET CONFIG PATHS ${LLVM_LIBRARY_DIR}/cmake/lld NO_DEFAULT_PATH)
set(llvm_clang ${LLVM_TOOLS_BINARY_DIR}/clang)
set(llvm_ar ${LLVM_TOOLS_BINARY_DIR}/llvm-ar)
if(NOT LLD_FOUND OR NOT EXISTS ${llvm_clang} OR NOT TARGET ZLIB::ZLIB)
  stop_for_llvm("LLVM ${LLVM_VERSION_MAJOR} lacks lld, clang or zlib." ${LLVM_VERSION_MAJOR})
endif()
message(STATUS "Using LLVM ${LLVM_PACKAGE_VERSION} from ${LLVM_DIR}")

# bfaot_llvm is LLVM's shared library, but for executables with the property BFAOT_STATIC_LLVM.
# Loading that library takes most of the time of a small compile.
add_library(bfaot_llvm INTERFACE)
if(EXISTS ${LLVM_LIBRARY_DIR}/libLLVMLTO.a AND NOT BFAOT_SANITIZE)
  set(BFAOT_HAS_LLVM_ARCHIVES ON)
  llvm_map_components_to_libnames(archives ${LLVM_TARGETS_TO_BUILD} DebugInfoDWARF DebugInfoPDB
                                  LibDriver LTO ObjCopy Option Passes WindowsDriver)
  # See start_up/polly.cpp.
  set_target_properties(LLVMExtensions PROPERTIES INTERFACE_LINK_LIBRARIES LLVMSupport)
  if(TARGET LLVMDTLTO)
    list(APPEND archives LLVMDTLTO)
  endif()
  target_link_libraries(bfaot_llvm INTERFACE
    "$<IF:$<BOOL:$<TARGET_PROPERTY:BFAOT_STATIC_LLVM>>,${archives},LLVM>")
else()
  target_link_libraries(bfaot_llvm INTERFACE LLVM)
endif()
foreach(library lldCommon lldCOFF lldELF lldWasm)
  get_target_property(needs ${library} INTERFACE_LINK_LIBRARIES)
  list(TRANSFORM needs REPLACE "^LLVM$" bfaot_llvm)
  set_target_properties(${library} PROPERTIES INTERFACE_LINK_LIBRARIES "${needs}")
endforeach()
