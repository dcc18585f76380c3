add_subdirectory(demo EXCLUDE_FROM_ALL)
add_subdirectory(bench EXCLUDE_FROM_ALL)
if(NOT BUILD_TESTING)
    return()
endif()

set(parallel_examples coin_change copy_free directory_size evaluate height integrate merge_sort
                      queens queens_in_place quicksort sudoku tour unbalanced_search)
foreach(example IN LISTS parallel_examples ITEMS parser)
    add_executable(example_${example})
    hbgen_target_sources(example_${example} ${example}.c)
    target_link_libraries(example_${example} PRIVATE m)

    add_executable(example_${example}_plain ${example}.c)
    target_link_libraries(example_${example}_plain PRIVATE hbgen::hbrt m)

    add_test(NAME example.${example}
             COMMAND "${CMAKE_COMMAND}" "-DEXAMPLE=${example}" "-DHBGEN=$<TARGET_FILE:hbgen>"
                     "-DPLAIN=$<TARGET_FILE:example_${example}_plain>"
                     "-DTRANSFORMED=$<TARGET_FILE:example_${example}>"
                     "-DIS_PARALLEL=$<IN_LIST:${example},${parallel_examples}>"
                     -P "${CMAKE_CURRENT_SOURCE_DIR}/check-example.cmake")
    set_tests_properties(example.${example} PROPERTIES LABELS examples TIMEOUT 300)
endforeach()
