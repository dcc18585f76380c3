file(GLOB sources CONFIGURE_DEPENDS *.c)
set(support "${PROJECT_SOURCE_DIR}/transformer/support")
add_executable(hbgen-fuzz-generator ${sources} "${support}/arena.c" "${support}/heap.c" "${support}/list.c"
                                    "${support}/map.c" "${support}/text.c")
target_include_directories(hbgen-fuzz-generator PRIVATE "${PROJECT_SOURCE_DIR}/transformer")

# run-fuzz compiles its own copy. This one is for the project's warnings and the lint.
add_library(hbgen-fuzz-harness OBJECT harness/harness.c)
target_include_directories(hbgen-fuzz-harness PRIVATE "${PROJECT_SOURCE_DIR}/runtime/include")

include(../compilers.cmake)

set(run_fuzz "${CMAKE_CURRENT_SOURCE_DIR}/run-fuzz" --generator $<TARGET_FILE:hbgen-fuzz-generator>
             --hbgen $<TARGET_FILE:hbgen> --library $<TARGET_FILE:hbrt>
             --include "${PROJECT_SOURCE_DIR}/runtime/include" ${compilers})

# Together, the long run's seeds reach every kind, stage, optimisation level, switch and sanitizer.
add_test(NAME fuzz COMMAND ${run_fuzz} 0 $<IF:$<BOOL:${HBGEN_LONG_TESTS}>,319,159>)
add_test(NAME fuzz-effects COMMAND ${run_fuzz} --kind shared-effects 0
                                   $<IF:$<BOOL:${HBGEN_LONG_TESTS}>,199,119>)
add_test(NAME fuzz-search COMMAND ${run_fuzz} --kind search 0 119)
add_test(NAME fuzz-loops COMMAND ${run_fuzz} --kind divided-loop 0 39)
