# The runtime's tests; docs/runtime.md says what each part shows. All have the label "runtime".
find_package(cmocka REQUIRED)
find_package(Threads REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
find_program(HBGEN_TEST_CLANG NAMES clang-19 clang)

add_compile_definitions(_GNU_SOURCE)
include_directories(. "${PROJECT_SOURCE_DIR}/runtime/include")

foreach(unit cgroup deque frames prefetch)
    add_executable(runtime_${unit} unit/test_${unit}.c)
    target_include_directories(runtime_${unit} PRIVATE "${PROJECT_SOURCE_DIR}/runtime/src")
    target_link_libraries(runtime_${unit} PRIVATE hbrt ${CMOCKA_LIBRARIES})
    add_test(NAME runtime.${unit} COMMAND runtime_${unit})
endforeach()

# Not hbgen_target_sources, because the Python tests compile this file too.
set(kernels "${CMAKE_CURRENT_BINARY_DIR}/kernels_hb.c")
add_custom_command(OUTPUT "${kernels}"
    COMMAND hbgen -Werror "${CMAKE_CURRENT_SOURCE_DIR}/kernels.c" -o "${kernels}"
    DEPENDS hbgen kernels.c kernels.h
    VERBATIM)
add_library(runtime_kernels STATIC "${kernels}" plain_kernels.c support.c)
set_target_properties(runtime_kernels PROPERTIES POSITION_INDEPENDENT_CODE ON)

# What scenarios/spy.c intercepts.
set(wrapped malloc calloc aligned_alloc free mmap mremap munmap pthread_create clock_gettime)
list(JOIN wrapped ",--wrap=" wrap)
set(wrap "-Wl,--wrap=${wrap}")

file(GLOB scenarios CONFIGURE_DEPENDS scenarios/*.c)
add_executable(runtime_scenarios ${scenarios})
target_link_libraries(runtime_scenarios PRIVATE runtime_kernels hbrt m "${wrap}")
foreach(group answers tasks threads pool signals host escapes faults errors)
    add_test(NAME runtime.${group} COMMAND runtime_scenarios ${group})
endforeach()

foreach(program probe soak)
    add_executable(runtime_${program} programs/${program}.c)
    target_link_libraries(runtime_${program} PRIVATE runtime_kernels hbrt)
endforeach()
add_test(NAME runtime.soak COMMAND runtime_soak 30000)

foreach(library hbrt hbrt_shared)
    add_library(runtime_plugin_${library} MODULE programs/plugin.c)
    target_link_libraries(runtime_plugin_${library} PRIVATE runtime_kernels ${library} ${CMAKE_DL_LIBS})
endforeach()
add_executable(runtime_plugin_host programs/plugin_host.c)
target_link_libraries(runtime_plugin_host PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

set(paths
    "HBGEN_LONG_TESTS=${HBGEN_LONG_TESTS}"
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests"
    "TEST_CC=${CMAKE_C_COMPILER}"
    "TEST_CLANG=${HBGEN_TEST_CLANG}"
    "TEST_CMAKE=${CMAKE_COMMAND}"
    "TEST_HBGEN=$<TARGET_FILE:hbgen>"
    "TEST_KERNELS=${kernels}"
    "TEST_OBJECTS=$<JOIN:$<TARGET_OBJECTS:hbrt_objects>,:>"
    "TEST_PLUGIN_HOST=$<TARGET_FILE:runtime_plugin_host>"
    "TEST_PROBE=$<TARGET_FILE:runtime_probe>"
    "TEST_SHARED=$<TARGET_FILE:hbrt_shared>"
    "TEST_SHARED_PLUGIN=$<TARGET_FILE:runtime_plugin_hbrt_shared>"
    "TEST_STATIC=$<TARGET_FILE:hbrt>"
    "TEST_STATIC_PLUGIN=$<TARGET_FILE:runtime_plugin_hbrt>"
    "TEST_WRAP=${wrap}")
file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module IN LISTS modules)
    string(REGEX REPLACE ".*/test_(.*)\\.py" "runtime.\\1" name "${module}")
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest "${module}"
             WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    set_property(TEST ${name} PROPERTY ENVIRONMENT ${paths})
endforeach()

get_directory_property(tests TESTS)
set_tests_properties(${tests} PROPERTIES LABELS runtime)
