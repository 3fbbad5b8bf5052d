# A cross compiler does not search the host's headers, so fmt's get a folder of their own.
find_path(PAVO_FMT_INCLUDE_DIR fmt/format.h REQUIRED NO_CMAKE_FIND_ROOT_PATH)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
file(CREATE_LINK "${PAVO_FMT_INCLUDE_DIR}/fmt" "${PROJECT_BINARY_DIR}/include/fmt" SYMBOLIC)
add_library(pavo_fmt INTERFACE)
target_include_directories(pavo_fmt SYSTEM INTERFACE "${PROJECT_BINARY_DIR}/include")
# Without a fixed separator, fmt would pull the C++ locales into every program.
target_compile_definitions(pavo_fmt INTERFACE FMT_EXCEPTIONS=0 "FMT_STATIC_THOUSANDS_SEPARATOR=','")

pavo_find_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
# Of the folders in os/, only that of the target's system.
string(TOLOWER "${CMAKE_SYSTEM_NAME}" system)
pavo_find_sources(system_sources "${CMAKE_CURRENT_SOURCE_DIR}/os/${system}")
list(FILTER sources EXCLUDE REGEX "/runtime/os/[^/]+/[^/]+$")
list(APPEND sources ${system_sources})
pavo_add_layer(pavo_runtime SHIPPED SOURCES ${sources}
  USES pavo_gc pavo_fmt pavo_math pavo_re2 pavo_utf8proc)
# The same archive serves static programs and, through `--emit=lib`, position-independent ones.
target_compile_options(pavo_runtime PRIVATE ${PAVO_POSITION_INDEPENDENT})
# The table refers to every builtin. In one object with others, it would make the linker read every
# library for every program.
set_source_files_properties(builtins/table.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
