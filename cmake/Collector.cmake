# Defines `pavo_gc`, the Boehm collector. Built from source, without threads and without a spare
# byte after each object, it allocates several times faster than the packaged library does.

pavo_add_third_party(pavo_gc TREE "${PAVO_GC_SOURCE}" SOURCES extra/gc.c)
set_target_properties(pavo_gc PROPERTIES OUTPUT_NAME gc)
target_compile_options(pavo_gc PRIVATE -O2 -fno-strict-aliasing)
target_compile_definitions(pavo_gc PRIVATE ALL_INTERIOR_POINTERS NO_EXECUTE_PERMISSION
  USE_MUNMAP GC_DISABLE_INCREMENTAL DONT_ADD_BYTE_AT_END ALWAYS_SMALL_CLEAR_STACK)
if(WIN32)
  target_compile_definitions(pavo_gc PUBLIC GC_NOT_DLL PRIVATE CONSOLE_LOG NO_MSGBOX_ON_ERROR)
else()
  target_compile_definitions(pavo_gc PRIVATE USE_MMAP USE_PROG_DATA_START)
endif()
# Finding a block and looking up its header cost the same whatever its size, so these are twice the
# default. Blocks of 16 KB are no faster, and more of each lies idle.
target_compile_definitions(pavo_gc PRIVATE HBLKSIZE=8192)
# Or it would obey dozens of GC_ variables, some of which write to stdout.
target_compile_definitions(pavo_gc PRIVATE NO_GETENV)
target_compile_options(pavo_gc PRIVATE -include "${CMAKE_CURRENT_LIST_DIR}/collector_hints.h")

# Both <gc.h> and <gc/gc.h> work, as with the packaged headers.
set(headers "${PROJECT_BINARY_DIR}/include")
file(MAKE_DIRECTORY "${headers}")
file(CREATE_LINK "${PAVO_GC_SOURCE}/include" "${headers}/gc" SYMBOLIC)
target_include_directories(pavo_gc SYSTEM PUBLIC "${headers}" "${headers}/gc")
