// What musl's float functions need of a C library, and new names for all that they define. So a C
// library that is linked into the same program keeps its own `exp`, and LLVM, which would fold or
// rewrite a call of `exp`, knows nothing of these.
#pragma once

// The bare entries of builtins: see `Calling` in runtime/builtins/facts.h.
#define acos pavo_builtin_FloatAcos_bare
#define acosh pavo_builtin_FloatAcosh_bare
#define asin pavo_builtin_FloatAsin_bare
#define asinh pavo_builtin_FloatAsinh_bare
#define atan pavo_builtin_FloatAtan_bare
#define atan2 pavo_builtin_FloatAtan2_bare
#define atanh pavo_builtin_FloatAtanh_bare
#define cos pavo_builtin_FloatCos_bare
#define cosh pavo_builtin_FloatCosh_bare
#define exp pavo_builtin_FloatExp_bare
#define exp2 pavo_builtin_FloatExp2_bare
#define expm1 pavo_builtin_FloatExpM1_bare
#define hypot pavo_builtin_FloatHypot_bare
#define log pavo_builtin_FloatLn_bare
#define log10 pavo_builtin_FloatLog10_bare
#define log1p pavo_builtin_FloatLn1p_bare
#define log2 pavo_builtin_FloatLog2_bare
#define pow pavo_builtin_FloatPow_bare
#define sin pavo_builtin_FloatSin_bare
#define sinh pavo_builtin_FloatSinh_bare
#define tan pavo_builtin_FloatTan_bare
#define tanh pavo_builtin_FloatTanh_bare

#define scalbn pavo_musl_scalbn
#define __cos pavo_musl_cos
#define __exp_data pavo_musl_exp_data
#define __expo2 pavo_musl_expo2
#define __log2_data pavo_musl_log2_data
#define __log_data pavo_musl_log_data
#define __math_divzero pavo_musl_math_divzero
#define __math_invalid pavo_musl_math_invalid
#define __math_oflow pavo_musl_math_oflow
#define __math_uflow pavo_musl_math_uflow
#define __math_xflow pavo_musl_math_xflow
#define __pow_log_data pavo_musl_pow_log_data
#define __rem_pio2 pavo_musl_rem_pio2
#define __rem_pio2_large pavo_musl_rem_pio2_large
#define __sin pavo_musl_sin
#define __tan pavo_musl_tan

// Those that others call.
double exp(double);
double expm1(double);
double log(double);
double log1p(double);
double atan(double);
double scalbn(double, int);

// These have only one right result.
#define a_clz_64 __builtin_clzll
#define fabs __builtin_fabs
#define floor __builtin_floor
#define isnan __builtin_isnan
#define sqrt __builtin_sqrt

typedef double double_t;
#define INFINITY __builtin_inf()
#define hidden
#define __BYTE_ORDER __BYTE_ORDER__
#define __BIG_ENDIAN __ORDER_BIG_ENDIAN__
#define __LITTLE_ENDIAN __ORDER_LITTLE_ENDIAN__
