# Installs the notice and the licence of each library that pavoc links into programs.

set(licences share/doc/pavo/licences)

# Those that come from Debian's packages, where the system has them.
foreach(package libc6-dev libgcc-s1 libfmt-dev unicode-data mingw-w64-common)
  file(REAL_PATH "/usr/share/doc/${package}/copyright" notice)
  install(FILES "${notice}" DESTINATION ${licences} RENAME ${package} OPTIONAL)
endforeach()
# Their notices only refer to these texts.
foreach(licence LGPL-2.1 GPL-3)
  install(FILES /usr/share/common-licenses/${licence} DESTINATION ${licences} OPTIONAL)
endforeach()

# pavo_install_notice(name file...)
# One file of the given ones. Of a C file it takes just the comments that it starts with.
function(pavo_install_notice name)
  set(notice)
  foreach(file IN LISTS ARGN)
    file(READ "${file}" text)
    if(file MATCHES "[.]cc?$")
      string(FIND "${text}" "\n */\n" end)
      string(SUBSTRING "${text}" 0 ${end} text)
      string(APPEND text "\n */\n")
    endif()
    string(APPEND notice "${text}\n")
  endforeach()
  file(WRITE "${PROJECT_BINARY_DIR}/licences/${name}" "${notice}")
  install(FILES "${PROJECT_BINARY_DIR}/licences/${name}" DESTINATION ${licences})
endfunction()

pavo_install_notice(libgc "${PAVO_GC_SOURCE}/README.QUICK")
pavo_install_notice(musl "${PAVO_MUSL_SOURCE}/COPYRIGHT" "${PAVO_MUSL_SOURCE}/src/math/exp.c"
  "${PAVO_MUSL_SOURCE}/src/math/__sin.c" "${PAVO_MUSL_SOURCE}/src/math/__tan.c")
pavo_install_notice(re2 "${PAVO_RE2_SOURCE}/LICENSE" "${PAVO_RE2_SOURCE}/util/rune.cc")
pavo_install_notice(utf8proc "${PAVO_UTF8PROC_SOURCE}/LICENSE.md")
