# The shape of the source itself.
include(../python_suite.cmake)
add_python_suite(structure)
