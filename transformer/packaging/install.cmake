# What is installed besides the program and the runtime, and the packages that CPack makes of it all.
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/hbgen")
write_basic_package_version_file(hbgen-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT hbgen-targets NAMESPACE hbgen:: DESTINATION "${package_dir}")
install(FILES "${CMAKE_CURRENT_LIST_DIR}/hbgen-config.cmake"
              "${CMAKE_CURRENT_LIST_DIR}/hbgen-pick-command.cmake"
              "${CMAKE_CURRENT_LIST_DIR}/hbgen-target-sources.cmake"
              "${PROJECT_BINARY_DIR}/hbgen-config-version.cmake"
        DESTINATION "${package_dir}")

file(RELATIVE_PATH pkgconfig_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pkgconfig_to_prefix "${pkgconfig_to_prefix}")
foreach(dir INCLUDEDIR LIBDIR BINDIR)
    file(RELATIVE_PATH prefix_to_${dir} "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_${dir}}")
endforeach()
configure_file("${CMAKE_CURRENT_LIST_DIR}/hbgen.pc.in" hbgen.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/hbgen.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(HBGEN_BUILD_TRANSFORMER)
    install(FILES docs/hbgen.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
    install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}" PATTERN hbgen.1 EXCLUDE)
    install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)
endif()

# The loader finds libraries in /usr/local only through its cache.
install(CODE [[
    if(CMAKE_INSTALL_PREFIX STREQUAL "/usr/local" AND "$ENV{DESTDIR}" STREQUAL ""
       AND EXISTS /etc/ld.so.cache)
        execute_process(COMMAND /sbin/ldconfig ERROR_QUIET)
    endif()
]])

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_VENDOR hbgen)
set(CPACK_PACKAGE_CONTACT "The hbgen project" CACHE STRING "The packages' maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "hbgen rewrites annotated recursive C functions as loops that run in parallel
and to any depth. This package holds the program, its runtime and its headers.")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# The files that hbgen reads include the C library's headers.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6-dev | libc-dev")
if(HBGEN_BUILD_TRANSFORMER)
    # It is loaded on demand, so dpkg-shlibdeps does not see it.
    get_directory_property(libclang_version DIRECTORY transformer DEFINITION libclang_version)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libclang1-${libclang_version}")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gcc | c-compiler")
include(CPack)
