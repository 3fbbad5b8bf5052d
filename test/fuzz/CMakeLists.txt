# libFuzzer needs clang and instrumented code, so only `scripts/sanitize --fuzzer` has it.
execute_process(OUTPUT_VARIABLE fuzzer OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND
  "${CMAKE_CXX_COMPILER}" "-print-file-name=libclang_rt.fuzzer_no_main-${CMAKE_SYSTEM_PROCESSOR}.a")

foreach(target reader expander json)
  add_executable(fuzz_${target} main.cpp ${target}.cpp)
  set_target_properties(fuzz_${target} PROPERTIES UNITY_BUILD ON)
  target_compile_options(fuzz_${target} PRIVATE -fno-rtti)
  target_compile_definitions(fuzz_${target} PRIVATE "PAVO_ROOT=\"${PROJECT_SOURCE_DIR}\"")
  target_link_libraries(fuzz_${target} PRIVATE pavo_flow "${fuzzer}")
endforeach()
