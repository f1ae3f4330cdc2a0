# Adds what Debian asks of a package to the files that CPack has installed.

if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)
configure_file(${CMAKE_CURRENT_LIST_DIR}/lintian-overrides ${share}/lintian/overrides/bfaot COPYONLY
               NO_SOURCE_PERMISSIONS)

# A changelog's last line needs the brackets of an address, even if there is none.
set(signature ${CPACK_PACKAGE_CONTACT})
if(NOT signature MATCHES "<.*>$")
  string(APPEND signature " <>")
endif()
# This follows SOURCE_DATE_EPOCH.
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
foreach(name changelog copyright)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/${name} ${share}/doc/bfaot/${name} @ONLY
                 NO_SOURCE_PERMISSIONS)
endforeach()

# What is linked statically, or comes from headers, as "LIBRARY=PACKAGE".
foreach(entry "LLVM and lld=llvm-${CPACK_LLVM_VERSION}-dev" CLI11=libcli11-dev fmt=libfmt-dev
              zlib=zlib1g-dev Zstandard=libzstd-dev "libstdc++ and libgcc=libstdc++6")
  string(REGEX MATCH "(.*)=(.*)" entry "${entry}")
  file(READ /usr/share/doc/${CMAKE_MATCH_2}/copyright notices)
  file(APPEND ${share}/doc/bfaot/copyright "\n\n======== ${CMAKE_MATCH_1} ========\n\n${notices}")
endforeach()

file(GLOB pages ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9n ${pages} ${share}/doc/bfaot/changelog COMMAND_ERROR_IS_FATAL ANY)
