# find_package(hbgen) defines hbgen_target_sources(), and the targets hbgen::hbgen (the program),
# hbgen::hbrt and hbgen::hbrt_shared (the runtime).
if(CMAKE_VERSION VERSION_LESS 3.21)
    set(hbgen_FOUND FALSE)
    set(hbgen_NOT_FOUND_MESSAGE "hbgen's package needs CMake 3.21 or later")
    return()
endif()

include(CMakeFindDependencyMacro)
find_dependency(Threads)
if(NOT TARGET hbgen::hbrt)
    include("${CMAKE_CURRENT_LIST_DIR}/hbgen-targets.cmake")
    # A subdirectory may find the package for a target of its parent.
    set_property(TARGET hbgen::hbrt hbgen::hbrt_shared PROPERTY IMPORTED_GLOBAL ON)
    if(TARGET hbgen::hbgen)
        set_property(TARGET hbgen::hbgen PROPERTY IMPORTED_GLOBAL ON)
    endif()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/hbgen-target-sources.cmake")
