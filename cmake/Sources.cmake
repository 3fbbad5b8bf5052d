# Finds the source trees of the libraries that are compiled for every target, and sets
# PAVO_GC_SOURCE and the like to them. A tree that no option names is fetched with apt.

option(PAVO_GC_FETCH "The older name of PAVO_FETCH_SOURCES" ON)
mark_as_advanced(PAVO_GC_FETCH)
option(PAVO_FETCH_SOURCES "Fetch with apt each source tree that no option names" ON)

# `package` is Debian's name for the library. A tree is of the right series of versions if a line
# of its `file` matches `pattern`.
function(pavo_declare_source option package series file pattern)
  set(${option} "" CACHE PATH "A source tree of ${package} ${series}; by default Debian's")
  set(PAVO_SOURCE_OPTIONS ${PAVO_SOURCE_OPTIONS} ${option} PARENT_SCOPE)
  foreach(column package series file pattern)
    set(${option}_${column} "${${column}}" PARENT_SCOPE)
  endforeach()
endfunction()

pavo_declare_source(PAVO_GC_SOURCE libgc 8.2 CMakeLists.txt "PACKAGE_VERSION 8[.]2[.]")
pavo_declare_source(PAVO_MUSL_SOURCE musl 1.2 VERSION "^1[.]2[.]")
pavo_declare_source(PAVO_RE2_SOURCE re2 20220601 CMakeLists.txt "^set[(]SONAME 9[)]")
pavo_declare_source(PAVO_UTF8PROC_SOURCE utf8proc 2.8 CMakeLists.txt "utf8proc VERSION 2[.]8[.]")

function(pavo_fetch_missing_sources)
  set(folder "${PROJECT_BINARY_DIR}/sources")
  set(missing)
  foreach(option IN LISTS PAVO_SOURCE_OPTIONS)
    if(NOT ${option})
      set(tree "${folder}/${${option}_package}-${${option}_series}")
      set(${option} "${tree}" PARENT_SCOPE)
      if(NOT EXISTS "${tree}")
        list(APPEND missing "${${option}_package}=${${option}_series}")
      endif()
    endif()
  endforeach()
  if(missing AND PAVO_FETCH_SOURCES AND PAVO_GC_FETCH)
    list(JOIN missing ", " names)
    message(STATUS "Fetching the source of ${names}")
    execute_process(COMMAND "${CMAKE_CURRENT_LIST_DIR}/fetch-sources" "${folder}" ${missing})
  endif()
endfunction()

function(pavo_check_sources)
  set(problems)
  foreach(option IN LISTS PAVO_SOURCE_OPTIONS)
    set(library "${${option}_package} ${${option}_series}")
    set(file "${${option}}/${${option}_file}")
    set(found)
    if(EXISTS "${file}")
      file(STRINGS "${file}" found REGEX "${${option}_pattern}")
    endif()
    if(NOT found AND (EXISTS "${${option}}" OR NOT "$CACHE{${option}}" STREQUAL ""))
      string(APPEND problems "  ${option}: ${${option}} is not a source tree of ${library}\n")
    elseif(NOT found)
      string(APPEND problems "  ${option}: there is no source tree of ${library}\n")
    endif()
  endforeach()
  if(problems)
    message(FATAL_ERROR "Pavo compiles some libraries from their source, and lacks these:\n"
      "${problems}"
      "Unpack a release of each, and name its folder with `cmake -B build -DOPTION=FOLDER`. "
      "Or leave the option empty, with PAVO_FETCH_SOURCES on, where apt can reach the sources of "
      "Debian 12.")
  endif()
endfunction()

pavo_fetch_missing_sources()
pavo_check_sources()

# Other build folders use the same trees: those of foreign targets through these arguments, and
# those of the linters and sanitizers through `cmake -C build/sources.cmake`.
set(PAVO_SOURCE_ARGUMENTS)
set(settings)
foreach(option IN LISTS PAVO_SOURCE_OPTIONS)
  list(APPEND PAVO_SOURCE_ARGUMENTS "-D${option}=${${option}}")
  string(APPEND settings "set(${option} [=[${${option}}]=] CACHE PATH \"\" FORCE)\n")
endforeach()
file(WRITE "${PROJECT_BINARY_DIR}/sources.cmake" "${settings}")

# pavo_add_third_party(name TREE folder SOURCES file...)
# Another project's code, as an archive that programs are linked with. Files are relative to TREE.
function(pavo_add_third_party name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "TREE" "SOURCES")
  add_library(${name} STATIC)
  foreach(source IN LISTS library_SOURCES)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${library_TREE}")
    target_sources(${name} PRIVATE "${source}")
  endforeach()
  set_target_properties(${name} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY "${PAVO_TARGET_DIR}"
    EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)
  target_compile_options(${name} PRIVATE
    ${PAVO_POSITION_INDEPENDENT} -w -fno-sanitize=all "-ffile-prefix-map=${library_TREE}=${name}")
endfunction()
