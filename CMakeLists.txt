# The build tree mirrors the installed one: bin/pavoc, and lib/pavo/ with the standard library and
# one folder a target. A cross build (see cmake/ForeignTargets.cmake) makes only such a folder.
cmake_minimum_required(VERSION 3.25)
project(Pavo VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Ahead-of-time compiler for Pavo, a small deterministic Lisp")

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Layers)
include(Sources)
include(Collector)
include(Math)
include(Text)
include(SystemLibraries)

add_subdirectory(runtime)
add_subdirectory(frontend)
if(CMAKE_CROSSCOMPILING)
  return()
endif()

find_package(LLVM 19.1 REQUIRED CONFIG)
find_package(LLD REQUIRED CONFIG HINTS "${LLVM_LIBRARY_DIR}/cmake/lld")
if(EXISTS "${LLVM_TOOLS_BINARY_DIR}/ld.lld")
  add_link_options(-fuse-ld=lld "-B${LLVM_TOOLS_BINARY_DIR}")
endif()

# What a user needs, without the tests.
add_custom_target(toolchain)
add_subdirectory(codegen)
add_subdirectory(driver)
include(ForeignTargets)
include(Stage)
include(Install)

option(BUILD_TESTING "Build the tests" ON)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(test)
endif()
