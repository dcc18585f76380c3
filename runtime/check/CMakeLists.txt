# The library behind `hbgen --check`. It reads ELF files, and needs the linker's --wrap.
add_library(hbrt_check STATIC
  accesses.c
  atomics.c
  calls.c
  checker.c
  guarded.c
  heap.c
  leftovers.c
  lines.c
  locks.c
  modules.c
  order.c
  report.c
  shadow.c
  strings.c)
target_include_directories(hbrt_check PRIVATE ../include)
target_compile_definitions(hbrt_check PRIVATE _GNU_SOURCE HBRT_CHECK_LIBRARY)
# It must not check itself, and --wrap must see its symbols.
target_compile_options(hbrt_check PRIVATE -fno-sanitize=all -fno-lto -U_FORTIFY_SOURCE)
# hbgen looks for it beside libhbrt.a.
set_target_properties(hbrt_check PROPERTIES
  C_STANDARD 11
  C_STANDARD_REQUIRED ON
  C_EXTENSIONS OFF
  C_VISIBILITY_PRESET hidden
  POSITION_INDEPENDENT_CODE ON
  ARCHIVE_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/..")

# Given on its command line, -fsanitize=thread would make gcc link ThreadSanitizer too.
configure_file(hbrt_check.specs ../hbrt_check.specs COPYONLY)

install(TARGETS hbrt_check ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES hbrt_check.specs DESTINATION "${CMAKE_INSTALL_LIBDIR}")
