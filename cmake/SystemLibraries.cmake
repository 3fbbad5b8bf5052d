# Copies the target's start-up files and C and C++ libraries next to the runtime, so that linking a
# program needs no C toolchain. codegen/link/ says in which order they are used.

function(pavo_stage_system_file name)
  set(compiler "${CMAKE_CXX_COMPILER}")
  if(CMAKE_CXX_COMPILER_TARGET)
    list(APPEND compiler "--target=${CMAKE_CXX_COMPILER_TARGET}")
  endif()
  execute_process(COMMAND ${compiler} -print-file-name=${name}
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

if(WIN32)
  set(names crt2.o crtbegin.o crtend.o libstdc++.a libmingw32.a libgcc.a libgcc_eh.a libmoldname.a
    libmingwex.a libmsvcrt.a libadvapi32.a libkernel32.a libntdll.a)
else()
  set(names crt1.o crti.o crtbeginT.o crtend.o crtn.o libstdc++.a libm.a libc.a libgcc.a
    libgcc_eh.a libc_nonshared.a)
endif()
foreach(name IN LISTS names)
  pavo_stage_system_file(${name})
endforeach()
