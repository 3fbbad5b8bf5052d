# Each folder here becomes build/test/unit/<folder>_test.
find_package(GTest REQUIRED)

# Test files reuse private names.
set(CMAKE_UNITY_BUILD OFF)

# Tests are many and run briefly, so the time to compile them counts for more.
add_compile_options(-O1 -UNDEBUG)

add_library(pavo_test_main OBJECT main.cpp)
target_link_libraries(pavo_test_main PUBLIC pavo_runtime GTest::gtest)

function(pavo_add_unit_test name layer)
  add_executable(${name}_test ${ARGN})
  target_link_libraries(${name}_test PRIVATE pavo_test_main ${layer})
  add_test(NAME unit/${name} COMMAND ${name}_test --gtest_brief=1)
endfunction()

# A test sees only the layer that its folder is named after, or that has a folder of that name.
function(pavo_layer_of subject result)
  foreach(folder runtime codegen/flow codegen frontend)
    cmake_path(GET folder FILENAME layer)
    if(subject STREQUAL layer OR EXISTS "${PROJECT_SOURCE_DIR}/${folder}/${subject}")
      set(${result} pavo_${layer} PARENT_SCOPE)
      return()
    endif()
  endforeach()
  set(${result} pavo_frontend PARENT_SCOPE)
endfunction()

file(GLOB subjects CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *)
foreach(subject IN LISTS subjects)
  if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${subject}")
    pavo_layer_of(${subject} layer)
    pavo_find_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}/${subject}")
    pavo_add_unit_test(${subject} ${layer} ${sources})
  endif()
endforeach()

# With tiny nodes, small inputs make deep trees. These objects take the place of the archive's.
if(TARGET collections_test)
  pavo_find_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}/collections"
    "${PROJECT_SOURCE_DIR}/runtime/collections")
  pavo_add_unit_test(collections_tiny pavo_runtime ${sources})
  target_compile_definitions(collections_tiny_test PRIVATE PAVO_TINY_NODES)
endif()
