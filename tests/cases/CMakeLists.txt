include(../compilers.cmake)

if(NOT HBGEN_LONG_TESTS)
    set(thoroughness --quick)
endif()

file(GLOB cases CONFIGURE_DEPENDS *.c)
foreach(case IN LISTS cases)
    get_filename_component(name "${case}" NAME_WE)
    add_test(NAME case.${name}
        COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run-cases" --hbgen $<TARGET_FILE:hbgen>
                --library $<TARGET_FILE:hbrt> --include "${PROJECT_SOURCE_DIR}/runtime/include"
                ${compilers} ${thoroughness} "${case}")
    set_tests_properties(case.${name} PROPERTIES LABELS cases)
endforeach()
