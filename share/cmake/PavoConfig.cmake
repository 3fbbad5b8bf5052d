# find_package(Pavo) gives:
#
#   pavo_add_executable(<name> <main.pavo> [EXCLUDE_FROM_ALL]
#                       [IMPORT_DIRECTORIES <dir>...] [FEATURES <name>...] [OPTIONS <flag>...])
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

# pavoc does all of the work in a custom command, and "linking" copies its output. That makes an
# ordinary executable target, which install(TARGETS), add_test and $<TARGET_FILE> understand.
set(CMAKE_Pavo_LINK_EXECUTABLE "<CMAKE_COMMAND> -E copy <OBJECTS> <TARGET>" CACHE INTERNAL "")

function(pavo_add_executable name main)
  cmake_parse_arguments(PARSE_ARGV 2 arg "EXCLUDE_FROM_ALL" ""
    "IMPORT_DIRECTORIES;FEATURES;OPTIONS")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "pavo_add_executable takes one source, which imports the others; "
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

  get_filename_component(main "${main}" ABSOLUTE)
  set(compiled "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}$<CONFIG>.o")
  add_custom_command(OUTPUT "${compiled}"
    COMMAND "${Pavo_COMPILER}" ${flags} ${arg_FEATURES} ${arg_OPTIONS} "${main}"
      -o "${compiled}" -MF "${compiled}.d"
    DEPENDS "${main}" "${Pavo_COMPILER}"
    DEPFILE "${compiled}.d"
    COMMENT "Compiling Pavo program ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_executable(${name} "${compiled}")
  set_target_properties(${name} PROPERTIES
    LINKER_LANGUAGE Pavo SKIP_BUILD_RPATH ON INSTALL_RPATH "")
  if(arg_EXCLUDE_FROM_ALL)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()
