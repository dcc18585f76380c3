# Writes configuration.h.

# hbgen finds its headers and its runtime from its own place, so that an installed tree can be moved.
set(clang_headers_home "${CMAKE_INSTALL_DATADIR}/hbgen/clang")
cmake_path(ABSOLUTE_PATH clang_headers_home BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}"
           OUTPUT_VARIABLE clang_headers_full)
file(RELATIVE_PATH bin_to_clang "${CMAKE_INSTALL_FULL_BINDIR}" "${clang_headers_full}")
file(RELATIVE_PATH bin_to_include "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH bin_to_library "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")

separate_arguments(compiler_arguments UNIX_COMMAND "${CMAKE_C_COMPILER_ARG1}")
execute_process(COMMAND "${CMAKE_C_COMPILER}" ${compiler_arguments} -dumpmachine
                OUTPUT_VARIABLE host_target OUTPUT_STRIP_TRAILING_WHITESPACE)
get_target_property(runtime_libraries hbrt LINK_LIBRARIES)
if(m IN_LIST runtime_libraries)
    set(RUNTIME_NEEDS_LIBM ON)
endif()

cmake_path(GET HBGEN_CLANG_RESOURCE_DIR FILENAME libclang_version)
configure_file(packaging/configuration.h.in configuration.h @ONLY)
