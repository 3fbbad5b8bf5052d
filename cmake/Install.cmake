# The installed tree, and its packages. The layout is fixed, because pavoc, pavo-lit and the CMake
# package each find the rest relative to themselves.

set_target_properties(pavoc PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pavoc DESTINATION bin)
install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/pavo-lit" DESTINATION bin)
install(DIRECTORY "${PAVO_HOME}/targets" DESTINATION lib/pavo)
install(DIRECTORY lib/ DESTINATION lib/pavo/library FILES_MATCHING PATTERN *.pavo)
install(DIRECTORY "${PROJECT_BINARY_DIR}/lib/cmake" DESTINATION lib)
install(DIRECTORY "${PROJECT_BINARY_DIR}/share" DESTINATION . USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE)
install(DIRECTORY editors DESTINATION share/pavo)
install(DIRECTORY docs/ DESTINATION share/doc/pavo)
install(DIRECTORY examples DESTINATION share/doc/pavo PATTERN build EXCLUDE PATTERN Output EXCLUDE)

include(Notices)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME pavo)
set(CPACK_PACKAGE_CONTACT "The Pavo project")
set(CPACK_PACKAGE_DESCRIPTION "pavoc turns a Pavo program into one static executable, for this \
machine or\nanother. It needs no C compiler or linker.")
set(CPACK_PACKAGE_FILE_NAME "pavo-${PROJECT_VERSION}-${PAVO_TRIPLE}")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps can miss this one, which pavoc reaches through a link in LLVM's own folder.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libllvm${LLVM_VERSION_MAJOR})
# The last two are for `pavoc bind`.
set(llvm ${LLVM_VERSION_MAJOR})
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "qemu-user, wine, cmake, python3, llvm-${llvm}-tools, \
libclang1-${llvm}, libclang-common-${llvm}-dev")
include(CPack)
