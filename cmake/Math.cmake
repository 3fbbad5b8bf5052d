# Defines `pavo_math`: musl's float functions, such as `exp` and `sin`. A C library's own differ in
# the last bits with the target and even with the processor. These use only the operations that
# IEEE 754 defines exactly, so they give the same bits everywhere.

set(files
  acos acosh asin asinh atan atan2 atanh cos cosh exp exp2 expm1 hypot log log10 log1p log2 pow sin
  sinh tan tanh
  exp_data log_data log2_data pow_data scalbn __cos __expo2 __rem_pio2 __rem_pio2_large __sin __tan
  __math_divzero __math_invalid __math_oflow __math_uflow __math_xflow)
# MinGW's own rounds twice. Elsewhere the C library's is exact, and faster than this.
if(WIN32)
  list(APPEND files fma)
endif()
list(TRANSFORM files REPLACE ".+" "src/math/\\0.c")
pavo_add_third_party(pavo_math TREE "${PAVO_MUSL_SOURCE}" SOURCES ${files})

# Nothing may be fused or replaced, and musl must not take its paths for fused multiplication.
target_compile_options(pavo_math PRIVATE -O2 -ffreestanding -fno-math-errno -ffp-contract=off
  -U__FP_FAST_FMA "SHELL:-include \"${CMAKE_CURRENT_LIST_DIR}/adapters/musl/prelude.h\"")

# That prelude takes the place of these headers, so no target's C library has a say.
set(headers "${PROJECT_BINARY_DIR}/generated/musl")
foreach(header atomic.h endian.h features.h fp_arch.h math.h)
  file(CONFIGURE OUTPUT "${headers}/${header}" CONTENT "")
endforeach()
target_include_directories(pavo_math PRIVATE "${headers}" "${PAVO_MUSL_SOURCE}/src/internal")
