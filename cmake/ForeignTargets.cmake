# Builds the runtime for other machines: this same project once more for each, configured with a
# toolchain file, and writing into this build's lib/pavo/targets/.

set(PAVO_FOREIGN_TARGETS "" CACHE STRING "The triples of the other machines to compile for")

include(ExternalProject)
foreach(triple IN LISTS PAVO_FOREIGN_TARGETS)
  set(toolchain "${CMAKE_CURRENT_LIST_DIR}/toolchains/${triple}.cmake")
  if(NOT EXISTS "${toolchain}")
    message(FATAL_ERROR "PAVO_FOREIGN_TARGETS has ${triple}, but there is no ${toolchain}")
  endif()
  ExternalProject_Add(runtime-${triple}
    PREFIX foreign
    SOURCE_DIR "${PROJECT_SOURCE_DIR}"
    BINARY_DIR "${PROJECT_BINARY_DIR}/foreign/${triple}"
    CMAKE_ARGS --log-level=WARNING --no-warn-unused-cli
      "-DCMAKE_TOOLCHAIN_FILE=${toolchain}"
      "-DCMAKE_C_COMPILER_LAUNCHER=${CMAKE_C_COMPILER_LAUNCHER}"
      "-DCMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}"
      "-DPAVO_HOME=${PAVO_HOME}"
      ${PAVO_SOURCE_ARGUMENTS}
      -DCMAKE_UNITY_BUILD=ON
      "-DPAVO_WERROR=${PAVO_WERROR}"
    BUILD_ALWAYS ON
    USES_TERMINAL_BUILD ON
    INSTALL_COMMAND "")
  add_dependencies(toolchain runtime-${triple})
endforeach()
