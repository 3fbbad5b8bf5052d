# Turns what a Pavo target links with, and all that those link with, into flags for pavoc. They go
# in the target's property PAVO_LINK_FLAGS, and the files that they name in PAVO_LINK_FILES.
#
# This runs at the end of the target's directory, where its imported targets can be seen. A name
# that is no target by then is tried again at the end of the project.

function(_pavo_link_libraries name)
  set(folders "$<TARGET_PROPERTY:${name},LINK_DIRECTORIES>")
  _pavo_append(${name} FLAGS "$<BOOL:${folders}>" "-L$<JOIN:${folders},$<SEMICOLON>-L>")
  get_property(items TARGET ${name} PROPERTY LINK_LIBRARIES)
  foreach(item IN LISTS items)
    _pavo_link_item(${name} 1 "${item}" FALSE)
  endforeach()
endfunction()

function(_pavo_append name property condition text)
  set_property(TARGET ${name} APPEND PROPERTY PAVO_LINK_${property} "$<${condition}:${text}>")
endfunction()

# `file` may be a generator expression for several.
function(_pavo_link_file name condition file is_shared)
  _pavo_append(${name} FLAGS "${condition}" "--link=$<JOIN:${file},$<SEMICOLON>--link=>")
  _pavo_append(${name} FILES "${condition}" "${file}")
  get_property(type TARGET ${name} PROPERTY TYPE)
  if(type STREQUAL "EXECUTABLE" AND (is_shared OR file MATCHES "\\.so[.0-9]*$"))
    _pavo_append(${name} FLAGS "${condition}" --dynamic)
  endif()
endfunction()

function(_pavo_link_target name condition library is_last_try)
  get_property(seen TARGET ${name} PROPERTY PAVO_SEEN_LIBRARIES)
  if("1:${library}" IN_LIST seen OR "${condition}:${library}" IN_LIST seen)
    return()
  endif()
  set_property(TARGET ${name} APPEND PROPERTY PAVO_SEEN_LIBRARIES "${condition}:${library}")

  get_property(type TARGET ${library} PROPERTY TYPE)
  if(type STREQUAL "OBJECT_LIBRARY")
    _pavo_link_file(${name} "${condition}" "$<TARGET_OBJECTS:${library}>" FALSE)
    # Or CMake would hand its objects to the step that only copies pavoc's output.
    get_property(direct TARGET ${name} PROPERTY LINK_LIBRARIES)
    list(REMOVE_ITEM direct ${library})
    set_property(TARGET ${name} PROPERTY LINK_LIBRARIES ${direct})
    add_dependencies(${name} ${library})
  elseif(type STREQUAL "UNKNOWN_LIBRARY")
    get_property(file TARGET ${library} PROPERTY LOCATION)
    _pavo_link_file(${name} "${condition}" "${file}" FALSE)
  elseif(NOT type STREQUAL "INTERFACE_LIBRARY")
    string(COMPARE EQUAL "${type}" SHARED_LIBRARY is_shared)
    _pavo_link_file(${name} "${condition}" "$<TARGET_LINKER_FILE:${library}>" ${is_shared})
  endif()
  get_property(items TARGET ${library} PROPERTY INTERFACE_LINK_LIBRARIES)
  foreach(item IN LISTS items)
    _pavo_link_item(${name} "${condition}" "${item}" ${is_last_try})
  endforeach()
endfunction()

# `condition` is 1, or a generator expression that says whether the item counts.
function(_pavo_link_item name condition item is_last_try)
  if(item MATCHES "^(::@.*|-pthread|\\$<INSTALL_INTERFACE:.*|)$")
    return()
  elseif(TARGET "${item}")
    _pavo_link_target(${name} "${condition}" ${item} ${is_last_try})
  elseif(item MATCHES "^\\$<(LINK_ONLY|BUILD_INTERFACE):(.*)>$")
    _pavo_link_item(${name} "${condition}" "${CMAKE_MATCH_2}" ${is_last_try})
  elseif(item MATCHES "^\\$<(\\$<.*>):([^<>]*)>$")
    _pavo_link_item(${name} "$<AND:${condition},${CMAKE_MATCH_1}>" "${CMAKE_MATCH_2}"
      ${is_last_try})
  elseif(item MATCHES "^-[lL]")
    _pavo_append(${name} FLAGS "${condition}" "${item}")
  elseif(item MATCHES "^-|\\$<|>$")
    message(SEND_ERROR "The Pavo target ${name} cannot link with `${item}`, which is no target, "
      "file or name of a library")
  elseif(IS_ABSOLUTE "${item}")
    _pavo_link_file(${name} "${condition}" "${item}" FALSE)
  elseif(is_last_try)
    _pavo_append(${name} FLAGS "${condition}" "-l${item}")
  else()
    cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [[${CMAKE_SOURCE_DIR}]]
      CALL _pavo_link_item [[${name}]] [[${condition}]] [[${item}]] TRUE)")
  endif()
endfunction()
