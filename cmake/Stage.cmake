# Puts the files that are not compiled where an installed tree has them.

# Links, so that an edit needs no build and messages about the library name the real file.
file(MAKE_DIRECTORY "${PAVO_HOME}" "${PROJECT_BINARY_DIR}/share/pavo/lit")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/lib" "${PAVO_HOME}/library" SYMBOLIC)

configure_file(share/lit/pavo-lit.in bin/pavo-lit @ONLY)
configure_file(share/lit/lit.cfg.py share/pavo/lit/ COPYONLY)
configure_file(share/lit/pavo_lit.py share/pavo/lit/ COPYONLY)
