cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH examples)
set(kernels "${CMAKE_CURRENT_SOURCE_DIR}/kernels")
set(annotated_sources
    "${examples}/sum.c" "${examples}/merge_sort.c" "${examples}/quicksort.c" "${examples}/queens.c"
    "${examples}/unbalanced_search.c" "${examples}/integrate.c"
    "${kernels}/tally.c" "${kernels}/hash.c" "${kernels}/fib.c" "${kernels}/leaves.c"
    "${kernels}/subsets.c" "${kernels}/collect.c" "${kernels}/json.c" "${kernels}/tickets.c"
    "${examples}/queens_in_place.c" "${examples}/sudoku.c" "${examples}/tour.c"
    "${kernels}/walks.c" "${kernels}/weigh.c" "${kernels}/update.c" "${kernels}/list.c"
    "${kernels}/calculator.c")

# Every column gets -O2, whatever the build type. Without contraction, all of them round alike.
add_compile_options(-O2 -ffp-contract=off)
add_compile_definitions(_DEFAULT_SOURCE)
link_libraries(hbgen::hbrt)

find_program(HBGEN_BENCH_CLANG NAMES clang-19 clang DOC "The clang that hbgen is timed against")
add_executable(bench
    main.c columns.c compare.c documents.c options.c runner.c support.c table.c trees.c workloads.c
    studies/beats.c studies/chart.c studies/depth.c studies/span.c studies/speedups.c
    studies/cores.c studies/translation.c
    implementations/annotated.c implementations/backwards.c implementations/explicit_stack.c
    implementations/annotated_boards.c kernels/opaque_leaf.c formulas.c puzzles.c)
target_include_directories(bench PRIVATE . "${examples}" "${kernels}")
target_link_libraries(bench PRIVATE m)
hbgen_target_sources(bench kernels/naps.c)
target_compile_definitions(bench PRIVATE
    RUN_ANNOTATED=run_plain
    RUN_ON_BOARD=run_plain_on_board
    COMPILER="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}"
    BUILD_TYPE="$<CONFIG>"
    OUTPUT_DIRECTORY="$<TARGET_FILE_DIR:bench>"
    HBGEN_PATH="$<TARGET_FILE:hbgen>"
    HBGEN_HEADERS="${PROJECT_SOURCE_DIR}/runtime/include"
    CLANG_PATH="$<$<BOOL:${HBGEN_BENCH_CLANG}>:${HBGEN_BENCH_CLANG}>")

# Each stage's output keeps its source's name, in a folder that stands in for the sources' own.
set(HBGEN_BENCH_OPTIONS "" CACHE STRING "More options for hbgen in the benchmark, as a list")
foreach(stage tasks iterative heartbeat)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${stage}")
    file(MAKE_DIRECTORY "${folder}")
    add_library(bench_${stage} OBJECT implementations/annotated.c
                                      implementations/annotated_boards.c)
    target_include_directories(bench_${stage} PRIVATE "${folder}" "${kernels}")
    target_compile_definitions(bench_${stage} PRIVATE RUN_ANNOTATED=run_${stage}
                                                      RUN_ON_BOARD=run_${stage}_on_board)
    target_link_libraries(bench PRIVATE bench_${stage})
    foreach(source IN LISTS annotated_sources)
        cmake_path(GET source FILENAME name)
        add_custom_command(
            OUTPUT "${folder}/${name}"
            COMMAND hbgen --stage=${stage} ${HBGEN_BENCH_OPTIONS} "${source}" -o "${folder}/${name}"
            DEPENDS hbgen "${source}" "${kernels}/json.h" "${kernels}/opaque_leaf.h"
            COMMENT "Transforming ${name} to the ${stage} stage"
            VERBATIM)
        set_source_files_properties("${folder}/${name}" PROPERTIES HEADER_FILE_ONLY ON)
        target_sources(bench_${stage} PRIVATE "${folder}/${name}")
    endforeach()
endforeach()

function(add_peer macro library)
    target_compile_definitions(bench PRIVATE ${macro})
    list(TRANSFORM ARGN PREPEND implementations/ OUTPUT_VARIABLE sources)
    target_sources(bench PRIVATE ${sources})
    target_link_libraries(bench PRIVATE ${library})
endfunction()

find_package(OpenMP QUIET COMPONENTS C)
if(OpenMP_C_FOUND)
    add_peer(HAVE_OPENMP OpenMP::OpenMP_C openmp.c openmp_boards.c)
endif()

find_package(lace QUIET CONFIG)
if(lace_FOUND)
    add_peer(HAVE_LACE lace::lace lace.c lace_boards.c)
endif()

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    find_package(TBB 2021 QUIET CONFIG)
endif()
if(TBB_FOUND)
    add_peer(HAVE_TBB TBB::tbb tbb.cpp)
    set_target_properties(bench PROPERTIES CXX_STANDARD 17)
endif()
