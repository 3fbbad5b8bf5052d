# Copies the target's start-up files and C and C++ libraries next to the runtime, so that linking a
# program needs no C toolchain. codegen/link/linker.cpp says in which order they are used.

function(pavo_stage_system_file name)
  execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=${name}
    OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT IS_ABSOLUTE "${path}")
    message(FATAL_ERROR "${CMAKE_CXX_COMPILER} cannot find ${name}, which static programs need")
  endif()
  file(READ "${path}" start LIMIT 2)
  if(NOT start MATCHES "^/\\*")
    configure_file("${path}" "${PAVO_TARGET_DIR}/${name}" COPYONLY)
    return()
  endif()

  # A linker script, as libm.a is on x86-64: it names the real archives by their absolute paths.
  file(READ "${path}" script)
  string(REGEX MATCHALL "/[^ ]+\\.a" members "${script}")
  foreach(member IN LISTS members)
    configure_file("${member}" "${PAVO_TARGET_DIR}/" COPYONLY)
  endforeach()
  list(TRANSFORM members REPLACE ".*/" "")
  list(JOIN members " " members)
  file(CONFIGURE OUTPUT "${PAVO_TARGET_DIR}/${name}" CONTENT "GROUP(${members})\n")
endfunction()

foreach(name crt1.o crti.o crtbeginT.o crtend.o crtn.o libstdc++.a libm.a libc.a libgcc.a
    libgcc_eh.a libc_nonshared.a)
  pavo_stage_system_file(${name})
endforeach()
