# Finds libclang 17 or later. Defines the target hbgen_libclang, and HBGEN_CLANG_RESOURCE_DIR: the
# folder whose include/ holds clang's built-in headers. The library is not linked: see
# front/libclang.h.
set(HBGEN_LLVM_ROOT "" CACHE PATH "The LLVM installation to use, such as /usr/lib/llvm-19")

# Writes a <clang-c/Index.h> that includes the real one, and makes each function a macro that calls
# it through libclang_function.
function(hbgen_write_libclang_header folder root)
    set(real_header "${root}/include/clang-c/Index.h")
    file(GLOB headers "${real_header}" "${root}/include/clang-c/CX*.h")
    set(declarations "")
    foreach(header IN LISTS headers)
        file(READ "${header}" text)
        string(APPEND declarations "${text}")
    endforeach()
    string(REGEX MATCHALL "clang_[A-Za-z0-9_]+\\(" calls "${declarations}")
    list(REMOVE_DUPLICATES calls)
    set(text "#pragma once\n#include \"${real_header}\"\n#include \"front/libclang.h\"\n")
    foreach(call IN LISTS calls)
        string(REPLACE "(" "" name "${call}")
        string(APPEND text "static LibclangFunction *slot_${name} __attribute__((unused));\n"
               "#define ${name}(...) ((__typeof__(${name}) *)"
               "libclang_function(&slot_${name}, \"${name}\"))(__VA_ARGS__)\n")
    endforeach()
    file(CONFIGURE OUTPUT "${folder}/clang-c/Index.h" CONTENT "@text@" @ONLY)
endfunction()

# The library, its header and the built-in headers must match, so one root has to hold all three.
function(hbgen_try_llvm_root root)
    find_library(library clang PATHS "${root}/lib" "${root}/lib64" NO_DEFAULT_PATH NO_CACHE)
    file(GLOB headers "${root}/lib/clang/*/include/stddef.h" "${root}/lib64/clang/*/include/stddef.h")
    if(NOT library OR NOT headers OR NOT EXISTS "${root}/include/clang-c/Index.h")
        return()
    endif()
    # Version 17 is the first to name operators.
    file(STRINGS "${root}/include/clang-c/Index.h" is_recent REGEX "getCursorBinaryOperatorKind")
    if(NOT is_recent)
        return()
    endif()
    list(SORT headers COMPARE NATURAL)
    list(GET headers -1 newest)
    string(REGEX REPLACE "/include/stddef.h$" "" resource_dir "${newest}")
    set(HBGEN_CLANG_RESOURCE_DIR "${resource_dir}" PARENT_SCOPE)

    file(REAL_PATH "${library}" library)
    cmake_path(GET library PARENT_PATH folder)
    cmake_path(GET library FILENAME soname)
    execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${library}" OUTPUT_VARIABLE facts ERROR_QUIET)
    if(facts MATCHES "SONAME +([^\n]+)")
        set(soname "${CMAKE_MATCH_1}")
    endif()
    set(libclang_folder "${folder}" PARENT_SCOPE)
    set(libclang_soname "${soname}" PARENT_SCOPE)

    hbgen_write_libclang_header("${CMAKE_CURRENT_BINARY_DIR}/libclang" "${root}")
    add_library(hbgen_libclang INTERFACE IMPORTED GLOBAL)
    target_include_directories(hbgen_libclang INTERFACE "${CMAKE_CURRENT_BINARY_DIR}/libclang"
                                                        "${root}/include")
    target_link_libraries(hbgen_libclang INTERFACE ${CMAKE_DL_LIBS})
    message(STATUS "hbgen uses libclang from ${root}")
endfunction()

if(HBGEN_LLVM_ROOT)
    set(llvm_roots "${HBGEN_LLVM_ROOT}")
else()
    file(GLOB versioned /usr/lib/llvm-* /usr/lib/llvm[0-9]* /usr/lib64/llvm[0-9]* /usr/local/llvm*)
    list(SORT versioned COMPARE NATURAL ORDER DESCENDING)
    # 19 comes first because it is the version that the tests are run with.
    set(llvm_roots ${CMAKE_PREFIX_PATH} /usr/lib/llvm-19 ${versioned} /usr/local /usr)
endif()

foreach(root IN LISTS llvm_roots)
    if(NOT TARGET hbgen_libclang)
        hbgen_try_llvm_root("${root}")
    endif()
endforeach()

if(NOT TARGET hbgen_libclang)
    list(JOIN llvm_roots ", " searched)
    message(FATAL_ERROR
        "hbgen needs libclang 17 or later, with its headers, and found none in: ${searched}\n"
        "Install it (on Debian: apt-get install libclang-19-dev), or name its folder with "
        "-DHBGEN_LLVM_ROOT=DIR. -DHBGEN_BUILD_TRANSFORMER=OFF builds the runtime alone.")
endif()
