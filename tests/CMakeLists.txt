option(HBGEN_LONG_TESTS "Add the long runs: every compiler and stage, sanitizers, ports" OFF)

# Each folder that has a CMakeLists.txt is a suite.
file(GLOB suites CONFIGURE_DEPENDS "*/CMakeLists.txt")
foreach(suite IN LISTS suites)
    cmake_path(GET suite PARENT_PATH folder)
    add_subdirectory("${folder}")
endforeach()
