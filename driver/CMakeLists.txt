pavo_find_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_executable(pavoc ${sources})
find_library(PAVO_LIBEDIT edit REQUIRED)
target_link_libraries(pavoc PRIVATE pavo_codegen "${PAVO_LIBEDIT}")
target_compile_definitions(pavoc PRIVATE "PAVO_VERSION=\"${PROJECT_VERSION}\"")
set_target_properties(pavoc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
pavo_group_by_folder(pavoc)
add_dependencies(toolchain pavoc)

# CLI11 is header-only, so only its presence needs checking.
find_package(CLI11 REQUIRED)
