# Defines `pavo_utf8proc` and `pavo_re2`, the libraries behind the modules `unicode` and `regex`.

pavo_add_third_party(pavo_utf8proc TREE "${PAVO_UTF8PROC_SOURCE}" SOURCES utf8proc.c)
target_compile_definitions(pavo_utf8proc PUBLIC UTF8PROC_STATIC)
target_include_directories(pavo_utf8proc SYSTEM PUBLIC "${PAVO_UTF8PROC_SOURCE}")

# Debian's RE2 lacks its tables of character classes. They are made from the same version of
# Unicode as utf8proc has.
set(PAVO_UNICODE_DATA /usr/share/unicode CACHE PATH "The Unicode Character Database, version 15.0")
if(NOT EXISTS "${PAVO_UNICODE_DATA}/UnicodeData.txt")
  message(FATAL_ERROR "${PAVO_UNICODE_DATA} has no UnicodeData.txt. Install the package "
    "unicode-data, or set PAVO_UNICODE_DATA to a copy of the Unicode Character Database 15.0.")
endif()
list(APPEND PAVO_SOURCE_ARGUMENTS "-DPAVO_UNICODE_DATA=${PAVO_UNICODE_DATA}")
find_program(PAVO_PYTHON python3 REQUIRED)
set(adapters "${CMAKE_CURRENT_LIST_DIR}/adapters/re2")
set(tables "${PROJECT_BINARY_DIR}/generated/re2_tables.cc")
add_custom_command(OUTPUT "${tables}"
  COMMAND "${PAVO_PYTHON}" -B "${adapters}/make_tables.py"
    "${PAVO_RE2_SOURCE}" "${PAVO_UNICODE_DATA}" "${tables}"
  DEPENDS "${adapters}/make_tables.py" "${PAVO_UNICODE_DATA}/UnicodeData.txt"
  COMMENT "Generating RE2's tables"
  VERBATIM)

pavo_add_third_party(pavo_re2 TREE "${PAVO_RE2_SOURCE}" SOURCES "${adapters}/all.cc" "${tables}")
set_target_properties(pavo_re2 PROPERTIES CXX_STANDARD 14) # whose headers are quicker to read
target_compile_options(pavo_re2 PRIVATE -fno-exceptions -fno-rtti)
# The adapters take the place of RE2's headers of the same names.
target_include_directories(pavo_re2 PRIVATE "${adapters}")
target_include_directories(pavo_re2 SYSTEM PUBLIC "${PAVO_RE2_SOURCE}")
