# libFuzzer needs clang and instrumented code, so only `scripts/sanitize --fuzzer` has it.
execute_process(OUTPUT_VARIABLE fuzzer OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND
  "${CMAKE_CXX_COMPILER}" "-print-file-name=libclang_rt.fuzzer_no_main-${CMAKE_SYSTEM_PROCESSOR}.a")

function(add_fuzzer target source layer)
  add_executable(fuzz_${target} main.cpp ${source})
  set_target_properties(fuzz_${target} PROPERTIES UNITY_BUILD ON)
  target_compile_options(fuzz_${target} PRIVATE -fno-rtti)
  target_compile_definitions(fuzz_${target} PRIVATE "PAVO_ROOT=\"${PROJECT_SOURCE_DIR}\"")
  target_link_libraries(fuzz_${target} PRIVATE ${layer} "${fuzzer}")
endfunction()

add_fuzzer(reader reader.cpp pavo_frontend)
add_fuzzer(expander expander.cpp pavo_flow)
foreach(module json csv time cli)
  add_fuzzer(${module} module.cpp pavo_frontend)
  target_compile_definitions(fuzz_${module} PRIVATE
    "PAVO_CHECKER=\"${CMAKE_CURRENT_SOURCE_DIR}/Inputs/${module}.pavo\"")
endforeach()
