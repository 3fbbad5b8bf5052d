# Defines `pavo_gc`, the Boehm collector. Built from source, without threads and without a spare
# byte after each object, it allocates several times faster than the packaged library does.

set(PAVO_GC_SOURCE "" CACHE PATH "A source tree of the Boehm collector; by default Debian's")
option(PAVO_GC_FETCH "Fetch the collector's source with apt if PAVO_GC_SOURCE is not set" ON)

if(NOT PAVO_GC_SOURCE)
  set(fetched "${PROJECT_BINARY_DIR}/collector")
  if(PAVO_GC_FETCH AND NOT EXISTS "${fetched}")
    message(STATUS "Fetching the collector's source")
    execute_process(COMMAND "${CMAKE_CURRENT_LIST_DIR}/fetch-collector" "${fetched}")
  endif()
  if(EXISTS "${fetched}")
    set(PAVO_GC_SOURCE "${fetched}")
  endif()
endif()

if(PAVO_GC_SOURCE)
  add_library(pavo_gc STATIC "${PAVO_GC_SOURCE}/extra/gc.c")
  set_target_properties(pavo_gc PROPERTIES
    OUTPUT_NAME gc ARCHIVE_OUTPUT_DIRECTORY "${PAVO_TARGET_DIR}"
    EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)
  target_compile_options(pavo_gc PRIVATE
    -O2 -fPIE -w -fno-strict-aliasing -fno-sanitize=all "-ffile-prefix-map=${PAVO_GC_SOURCE}=gc")
  target_compile_definitions(pavo_gc PRIVATE ALL_INTERIOR_POINTERS NO_EXECUTE_PERMISSION USE_MMAP
    USE_MUNMAP GC_DISABLE_INCREMENTAL DONT_ADD_BYTE_AT_END USE_PROG_DATA_START
    ALWAYS_SMALL_CLEAR_STACK)

  # Both <gc.h> and <gc/gc.h> work, as with the packaged headers.
  set(headers "${PROJECT_BINARY_DIR}/include")
  file(MAKE_DIRECTORY "${headers}")
  file(CREATE_LINK "${PAVO_GC_SOURCE}/include" "${headers}/gc" SYMBOLIC)
  target_include_directories(pavo_gc SYSTEM PUBLIC "${headers}" "${headers}/gc")
else()
  find_library(PAVO_GC_LIBRARY libgc.a REQUIRED)
  message(WARNING "Without the collector's source, programs use ${PAVO_GC_LIBRARY} and allocate "
    "more slowly. Set PAVO_GC_SOURCE to a source tree of bdwgc 8.2 to mend that.")
  configure_file("${PAVO_GC_LIBRARY}" "${PAVO_TARGET_DIR}/libgc.a" COPYONLY)
  add_library(pavo_gc INTERFACE)
  target_link_libraries(pavo_gc INTERFACE "${PAVO_GC_LIBRARY}")
endif()
