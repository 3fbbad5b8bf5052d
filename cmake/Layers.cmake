# The flags that all of the project's code shares, and the function that declares a layer.

option(PAVO_WERROR "Treat the C++ compiler's warnings as errors" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug or RelWithDebInfo" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(NOT PAVO_TRIPLE)
  set(PAVO_TRIPLE "${CMAKE_SYSTEM_PROCESSOR}-linux-gnu")
endif()
if(NOT PAVO_HOME)
  set(PAVO_HOME "${PROJECT_BINARY_DIR}/lib/pavo")
endif()
# Holds everything that is linked into a program for this target.
set(PAVO_TARGET_DIR "${PAVO_HOME}/targets/${PAVO_TRIPLE}")

# Executables are at a fixed address. What `--emit=lib` may put into a C program overrides this.
if(WIN32)
  add_compile_definitions(_WIN32_WINNT=0x0602 NOMINMAX)
else()
  add_compile_options(-fno-pie)
  set(PAVO_POSITION_INDEPENDENT -fPIE)
endif()
add_compile_options(-ffp-contract=off -ffunction-sections -fdata-sections
  "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=" "-ffile-prefix-map=${PROJECT_BINARY_DIR}/=")
# Loading a Value as one vector, just after it was stored as two words, stalls the processor.
add_compile_options(-fno-tree-slp-vectorize)
# A report finds its calls by unwinding through the runtime. Other targets have the tables anyway.
if(PAVO_TRIPLE MATCHES "^riscv")
  add_compile_options(-fasynchronous-unwind-tables)
endif()
add_link_options(-no-pie LINKER:--gc-sections)

add_library(pavo_options INTERFACE)
target_include_directories(pavo_options INTERFACE "${PROJECT_SOURCE_DIR}")
target_compile_options(pavo_options INTERFACE -Wall -Wextra $<$<BOOL:${PAVO_WERROR}>:-Werror>)
# The runtime's entries have C linkage only for their names. What calls them is generated, not C.
# And clang takes libstdc++ 12's own `stable_sort` for a use of something deprecated.
target_compile_options(pavo_options INTERFACE
  "$<$<CXX_COMPILER_ID:Clang>:-Wno-return-type-c-linkage;-Wno-deprecated-declarations>")

# Sets `result` to every C++ source under the given folders, so that no list is kept by hand.
function(pavo_find_sources result)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# A unity build, as for foreign targets and clang-tidy, compiles each folder as one file.
function(pavo_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# pavo_add_layer(name [SHIPPED] SOURCES file... USES library...)
# A SHIPPED layer is linked into users' programs, and so is built for every target.
function(pavo_add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "SHIPPED" "" "SOURCES;USES")
  add_library(${name} STATIC ${layer_SOURCES})
  target_link_libraries(${name} PUBLIC pavo_options ${layer_USES})
  target_compile_options(${name} PRIVATE -fno-exceptions -fno-rtti)
  pavo_group_by_folder(${name})
  if(layer_SHIPPED)
    set_target_properties(${name} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY "${PAVO_TARGET_DIR}")
  endif()
endfunction()
