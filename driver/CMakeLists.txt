pavo_find_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_executable(pavoc ${sources})
find_library(PAVO_LIBEDIT edit REQUIRED)
find_library(PAVO_LIBFFI ffi REQUIRED)
target_link_libraries(pavoc PRIVATE pavo_codegen "${PAVO_LIBEDIT}" "${PAVO_LIBFFI}"
  ${CMAKE_DL_LIBS})
target_compile_definitions(pavoc PRIVATE "PAVO_VERSION=\"${PROJECT_VERSION}\"")
set_target_properties(pavoc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
pavo_group_by_folder(pavoc)
add_dependencies(toolchain pavoc)

# CLI11 is header-only, so only its presence needs checking.
find_package(CLI11 REQUIRED)
# So does that of libclang's headers: `pavoc bind` loads the library itself.
find_file(PAVO_LIBCLANG_HEADER clang-c/Index.h PATHS ${LLVM_INCLUDE_DIRS} NO_DEFAULT_PATH REQUIRED)
