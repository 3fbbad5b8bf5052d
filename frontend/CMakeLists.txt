# The `eval` builtin links the frontend into users' programs.
pavo_find_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
pavo_add_layer(pavo_frontend SHIPPED SOURCES ${sources} USES pavo_runtime)
target_compile_options(pavo_frontend PRIVATE -fPIE) # for `--emit=lib`

# `compiler-cond` in a form that a program evaluates knows the machine that it runs on.
string(REGEX REPLACE "-.*" "" architecture "${PAVO_TRIPLE}")
string(TOLOWER "${CMAKE_SYSTEM_NAME}" system)
set_property(SOURCE eval/eval.cpp PROPERTY COMPILE_DEFINITIONS
  "PAVO_ARCHITECTURE=\"${architecture}\"" "PAVO_SYSTEM=\"${system}\"")

# "lib/prelude.inc" is the text of the prelude as one string literal.
set(prelude "${PROJECT_SOURCE_DIR}/lib/prelude.pavo")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${prelude}")
file(READ "${prelude}" text)
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/lib/prelude.inc"
  CONTENT [[R"prelude(@text@)prelude"]] @ONLY)
target_include_directories(pavo_frontend PRIVATE "${PROJECT_BINARY_DIR}/generated")
