# The runtime. It also builds alone, without libclang: cmake -S runtime -B build
cmake_minimum_required(VERSION 3.16)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(hbrt LANGUAGES C)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

option(HBRT_PORTABLE "Use only POSIX in the runtime: nothing particular to Linux or a CPU" OFF)

set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Where libraries go, under the prefix")
include(GNUInstallDirs)
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

add_library(hbrt_objects OBJECT
  src/platform/affinity.c
  src/platform/bell.c
  src/platform/cgroup.c
  src/platform/loader.c
  src/platform/quota.c
  src/platform/settings.c
  src/platform/signals.c
  src/platform/system.c
  src/memory/memory.c
  src/memory/shortage.c
  src/observation/observer.c
  src/observation/profile.c
  src/observation/trace.c
  src/scheduler/deque.c
  src/scheduler/idle.c
  src/scheduler/order.c
  src/scheduler/pool.c
  src/scheduler/roster.c
  src/scheduler/scheduler.c
  src/scheduler/tasks.c
  src/effects/bounds.c
  src/effects/exits.c
  src/effects/held.c
  src/effects/patience.c
  src/effects/totals.c
  src/effects/turns.c
  src/strands/beat.c
  src/strands/cursor.c
  src/strands/forecast.c
  src/strands/frames.c
  src/strands/join.c
  src/strands/locals.c
  src/strands/log.c
  src/strands/observed.c
  src/strands/prefetch.c
  src/strands/promote.c
  src/strands/roots.c
  src/strands/segment.c
  src/strands/serve.c
  src/strands/snapshots.c
  src/strands/spares.c
  src/strands/steps.c
  src/strands/strand.c
  src/strands/wait.c
  src/strands/workspaces.c
  src/entry/call.c
  src/entry/controls.c
  src/entry/held_copies.c
  src/entry/lifecycle.c
  src/entry/native.c
  src/entry/output.c
  src/entry/run_tasks.c
  src/entry/stats.c
  src/entry/thread.c
  src/entry/turn.c
  src/entry/variables.c)
add_library(hbrt STATIC $<TARGET_OBJECTS:hbrt_objects>)

# Compiled apart, for its thread-local model: see platform/system.h.
get_target_property(sources hbrt_objects SOURCES)
add_library(hbrt_shared SHARED ${sources})
target_compile_definitions(hbrt_shared PRIVATE HBRT_SHARED_LIBRARY)
set_target_properties(hbrt_shared PROPERTIES
  OUTPUT_NAME hbrt VERSION 1.1.0 SOVERSION 1 EXPORT_COMPILE_COMMANDS OFF)

foreach(target hbrt_objects hbrt_shared)
  target_include_directories(${target} PRIVATE include src)
  target_compile_definitions(${target} PRIVATE
    _GNU_SOURCE $<$<BOOL:${HBRT_PORTABLE}>:HBRT_PORTABLE>)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11
    C_STANDARD_REQUIRED ON
    C_EXTENSIONS OFF
    C_VISIBILITY_PRESET hidden
    POSITION_INDEPENDENT_CODE ON)
endforeach()
target_link_libraries(hbrt_objects PRIVATE Threads::Threads)

# Only the compiler knows its processor: under -m32, CMake still names the machine's.
include(CheckSymbolExists)
check_symbol_exists(HBRT_OWN_FLOAT_MODES "${CMAKE_CURRENT_SOURCE_DIR}/src/platform/float_modes.h"
  HBRT_HAS_OWN_FLOAT_MODES)

foreach(library hbrt hbrt_shared)
  set_target_properties(${library} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${library} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library} PUBLIC Threads::Threads)
  # Elsewhere the floating-point modes are read through <fenv.h>.
  if(HBRT_PORTABLE OR NOT HBRT_HAS_OWN_FLOAT_MODES)
    target_link_libraries(${library} PRIVATE m)
  endif()
endforeach()

include(CheckIncludeFile)
check_include_file(threads.h HBRT_HAS_C11_THREADS)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND HBRT_HAS_C11_THREADS AND NOT HBRT_PORTABLE)
  add_subdirectory(check)
endif()

install(TARGETS hbrt hbrt_shared EXPORT hbgen-targets
  ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}" LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
