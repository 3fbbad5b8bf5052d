# find_package(Pavo) gives:
#
#   pavo_add_executable(<name> <main.pavo> [EXCLUDE_FROM_ALL]
#                       [IMPORT_DIRECTORIES <dir>...] [FEATURES <name>...] [OPTIONS <flag>...]
#                       [LINK_LIBRARIES <library>...])
#   pavo_add_library(...)  the same for a static library, with its header <name>.h
#   Pavo_COMPILER  pavoc
#   Pavo_LIT       lit, set up for Pavo projects
#   Pavo_TARGET    the triple to compile for; by default the toolchain's

if(CMAKE_VERSION VERSION_LESS 3.21)
  set(Pavo_FOUND FALSE)
  set(Pavo_NOT_FOUND_MESSAGE "Pavo needs CMake 3.21 or later")
  return()
endif()
cmake_policy(VERSION 3.21...3.25)

# The real path, because /lib/cmake may be /usr/lib/cmake.
file(REAL_PATH "${CMAKE_CURRENT_LIST_DIR}" Pavo_PREFIX)
get_filename_component(Pavo_PREFIX "${Pavo_PREFIX}/../../.." ABSOLUTE)
set(Pavo_COMPILER "${Pavo_PREFIX}/bin/pavoc" CACHE INTERNAL "")
set(Pavo_LIT "${Pavo_PREFIX}/bin/pavo-lit" CACHE INTERNAL "")

function(_pavo_choose_target)
  set(flag "")
  if(Pavo_TARGET)
    set(flag "--target=${Pavo_TARGET}")
  elseif(CMAKE_CROSSCOMPILING)
    string(TOLOWER "--target=${CMAKE_SYSTEM_PROCESSOR}-${CMAKE_SYSTEM_NAME}" flag)
  endif()
  execute_process(COMMAND "${Pavo_COMPILER}" --print-target ${flag} RESULT_VARIABLE status
    OUTPUT_VARIABLE triple OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_VARIABLE problem)
  if(NOT status EQUAL 0)
    set(Pavo_FOUND FALSE PARENT_SCOPE)
    set(Pavo_NOT_FOUND_MESSAGE "${Pavo_COMPILER} failed (${status}): ${problem}" PARENT_SCOPE)
  endif()
  set(Pavo_TARGET "${triple}" PARENT_SCOPE)
endfunction()
_pavo_choose_target()

include("${CMAKE_CURRENT_LIST_DIR}/PavoLinking.cmake")

# pavoc does all of the work in a custom command, and "linking" copies its output. That makes an
# ordinary target, which install(TARGETS), add_test and $<TARGET_FILE> understand.
set(CMAKE_Pavo_LINK_EXECUTABLE "<CMAKE_COMMAND> -E copy <OBJECTS> <TARGET>" CACHE INTERNAL "")
set(CMAKE_Pavo_CREATE_STATIC_LIBRARY "${CMAKE_Pavo_LINK_EXECUTABLE}" CACHE INTERNAL "")

function(_pavo_add_target kind name main)
  cmake_parse_arguments(PARSE_ARGV 3 arg "EXCLUDE_FROM_ALL" ""
    "IMPORT_DIRECTORIES;FEATURES;OPTIONS;LINK_LIBRARIES")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "pavo_add_${kind} takes one source, which imports the others; "
      "it does not understand: ${arg_UNPARSED_ARGUMENTS}")
  endif()

  set(flags "$<$<CONFIG:Debug>:-O0>" "$<$<CONFIG:Debug,RelWithDebInfo>:-g>")
  if(Pavo_TARGET)
    list(APPEND flags "--target=${Pavo_TARGET}")
  endif()
  foreach(folder IN LISTS arg_IMPORT_DIRECTORIES)
    get_filename_component(folder "${folder}" ABSOLUTE)
    list(APPEND flags "-I${folder}")
  endforeach()
  list(TRANSFORM arg_FEATURES PREPEND "--feature=")

  set(stem "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}$<CONFIG>")
  if(kind STREQUAL "executable")
    set(compiled "${stem}.o")
    set(header "")
    set(prepare "")
  else()
    set(compiled "${stem}.pavo/lib${name}.o")
    set(header "${stem}.pavo/${name}.h")
    set(prepare COMMAND "${CMAKE_COMMAND}" -E make_directory "${stem}.pavo")
    list(APPEND flags --emit=lib)
  endif()

  get_filename_component(main "${main}" ABSOLUTE)
  add_custom_command(OUTPUT "${compiled}" ${header}
    ${prepare}
    COMMAND "${Pavo_COMPILER}" ${flags} "$<GENEX_EVAL:$<TARGET_PROPERTY:${name},PAVO_LINK_FLAGS>>"
      ${arg_FEATURES} ${arg_OPTIONS} "${main}" -o "${compiled}" -MF "${compiled}.d"
    DEPENDS "${main}" "${Pavo_COMPILER}" "$<GENEX_EVAL:$<TARGET_PROPERTY:${name},PAVO_LINK_FILES>>"
    DEPFILE "${compiled}.d"
    COMMENT "Compiling Pavo ${kind} ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)
  if(kind STREQUAL "executable")
    add_executable(${name} "${compiled}")
  else()
    add_library(${name} STATIC "${compiled}")
    set_target_properties(${name} PROPERTIES PUBLIC_HEADER "${header}"
      INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${stem}.pavo>")
    set_property(TARGET ${name} PROPERTY INTERFACE_LINK_LIBRARIES ${arg_LINK_LIBRARIES} stdc++ m)
  endif()
  set_target_properties(${name} PROPERTIES
    LINKER_LANGUAGE Pavo SKIP_BUILD_RPATH ON INSTALL_RPATH "")
  set_property(TARGET ${name} APPEND PROPERTY LINK_LIBRARIES ${arg_LINK_LIBRARIES})
  if(arg_EXCLUDE_FROM_ALL)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  cmake_language(EVAL CODE "cmake_language(DEFER CALL _pavo_link_libraries [[${name}]])")
endfunction()

function(pavo_add_executable name main)
  _pavo_add_target(executable "${name}" "${main}" ${ARGN})
endfunction()

function(pavo_add_library name main)
  _pavo_add_target(library "${name}" "${main}" ${ARGN})
endfunction()
