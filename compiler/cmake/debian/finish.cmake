# Adds what Debian asks of a package to the files that CPack has installed.

set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

# This follows SOURCE_DATE_EPOCH.
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
foreach(name changelog copyright)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/${name} ${share}/doc/bfaot/${name} @ONLY
                 NO_SOURCE_PERMISSIONS)
endforeach()
file(GLOB pages ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9n ${pages} ${share}/doc/bfaot/changelog COMMAND_ERROR_IS_FATAL ANY)
