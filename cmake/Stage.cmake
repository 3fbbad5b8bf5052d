# Puts the files that are not compiled where an installed tree has them.

# Links, so that an edit needs no build and messages about the library name the real file.
file(MAKE_DIRECTORY "${PAVO_HOME}" "${PROJECT_BINARY_DIR}/share/pavo/lit")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/lib" "${PAVO_HOME}/library" SYMBOLIC)

configure_file(share/lit/pavo-lit.in bin/pavo-lit @ONLY)
configure_file(share/lit/lit.cfg.py share/pavo/lit/ COPYONLY)
configure_file(share/lit/pavo_lit.py share/pavo/lit/ COPYONLY)
configure_file(share/lit/run-in-wine share/pavo/lit/ COPYONLY)
file(REMOVE_RECURSE "${PROJECT_BINARY_DIR}/share/pavo/gdb")
configure_file(share/gdb/pavo.py share/pavo/gdb/pavo.py COPYONLY)

include(CMakePackageConfigHelpers)
configure_file(share/cmake/PavoConfig.cmake lib/cmake/Pavo/PavoConfig.cmake COPYONLY)
configure_file(share/cmake/PavoLinking.cmake lib/cmake/Pavo/PavoLinking.cmake COPYONLY)
write_basic_package_version_file(lib/cmake/Pavo/PavoConfigVersion.cmake
  COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)

find_program(PAVO_PYTHON python3 REQUIRED)
file(GLOB manual_sources "${PROJECT_SOURCE_DIR}/share/manual/*")
add_custom_command(OUTPUT share/man/man1/pavoc.1
  COMMAND "${PAVO_PYTHON}" "${PROJECT_SOURCE_DIR}/share/manual/generate.py"
    $<TARGET_FILE:pavoc> share
  DEPENDS pavoc ${manual_sources}
  COMMENT "Generating the man page and the shell completions"
  VERBATIM)
add_custom_target(manual ALL DEPENDS share/man/man1/pavoc.1)
add_dependencies(toolchain manual)
