# Makes a test, named SUITE.NAME, of each test_NAME.py in the current folder.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

function(add_python_suite suite)
    file(GLOB modules CONFIGURE_DEPENDS test_*.py)
    foreach(module IN LISTS modules)
        string(REGEX REPLACE ".*/test_(.*)\\.py" "${suite}.\\1" name "${module}")
        add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest "${module}"
                 WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
        set_property(TEST ${name} PROPERTY ENVIRONMENT "HBGEN_BINARY_DIR=${PROJECT_BINARY_DIR}"
                     "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests" "HBGEN_LONG_TESTS=${HBGEN_LONG_TESTS}")
    endforeach()
endfunction()
