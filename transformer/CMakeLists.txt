include(packaging/find-libclang.cmake)
find_package(Threads REQUIRED)

file(GLOB templates CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/templates/*.c.in")
set(embedded "${CMAKE_CURRENT_BINARY_DIR}/embedded.c")
set(embedder "${CMAKE_CURRENT_SOURCE_DIR}/packaging/embed-templates.cmake")
# Depending on the list as well notices a template that was removed.
file(CONFIGURE OUTPUT templates.txt CONTENT "@templates@" @ONLY)
add_custom_command(
    OUTPUT "${embedded}"
    COMMAND "${CMAKE_COMMAND}" "-DTEMPLATES=${templates}" "-DOUTPUT=${embedded}" -P "${embedder}"
    DEPENDS ${templates} "${embedder}" "${CMAKE_CURRENT_BINARY_DIR}/templates.txt"
    COMMENT "Embedding the templates"
    VERBATIM)

include(packaging/configuration.cmake)

file(GLOB sources CONFIGURE_DEPENDS "*/*.c")
list(REMOVE_ITEM sources "${CMAKE_CURRENT_SOURCE_DIR}/driver/main.c")
add_library(hbgen_core STATIC ${sources} "${embedded}")
target_include_directories(hbgen_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}"
                                             "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(hbgen_core PUBLIC _XOPEN_SOURCE=700)
target_link_libraries(hbgen_core PUBLIC hbgen_libclang Threads::Threads)

add_executable(hbgen driver/main.c)
add_executable(hbgen::hbgen ALIAS hbgen)
target_link_libraries(hbgen PRIVATE hbgen_core)
if(TARGET hbrt_check)
    add_dependencies(hbgen hbrt_check)
endif()

install(TARGETS hbgen EXPORT hbgen-targets)
# libclang's own package lacks <stddef.h> and its kin, so they travel with hbgen.
file(REAL_PATH "${HBGEN_CLANG_RESOURCE_DIR}/include" clang_headers)
install(DIRECTORY "${clang_headers}/" DESTINATION "${clang_headers_home}/include"
        REGEX "/(__clang_(cuda|hip)|opencl|hlsl)[^/]*$|_wrappers$" EXCLUDE)
