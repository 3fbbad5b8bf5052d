"""Reads lines `FUNCTION ARGUMENT... RESULT`, and prints each function's largest error.

An ulp is the distance between the two floats next to the exact result. That comes from MPFR, which
is installed wherever GCC is.
"""
import ctypes
import ctypes.util
import math
import sys

mpfr = ctypes.CDLL(ctypes.util.find_library("mpfr"))
mpfr.mpfr_get_d.restype = ctypes.c_double
NEAREST = 0
BITS = 128

MPFR_NAMES = {"exp-m1": "expm1", "ln": "log", "ln-1p": "log1p"}
MOST_ULPS = {"atan2": 2, "sinh": 2, "cosh": 2, "asinh": 2, "acosh": 2, "atanh": 2, "tanh": 2.5}


def new_number() -> "ctypes.Array[ctypes.c_int64]":
    number = (ctypes.c_int64 * 4)()
    mpfr.mpfr_init2(number, ctypes.c_long(BITS))
    return number


exact, *operands = (new_number() for _ in range(3))


def error_in_ulps(name: str, arguments: list[float], result: float) -> float:
    for operand, argument in zip(operands, arguments):
        mpfr.mpfr_set_d(operand, ctypes.c_double(argument), NEAREST)
    getattr(mpfr, "mpfr_" + MPFR_NAMES.get(name, name))(exact, *operands[:len(arguments)], NEAREST)
    rounded = mpfr.mpfr_get_d(exact, NEAREST)
    if not (math.isfinite(rounded) and math.isfinite(result)):
        return 0 if repr(rounded) == repr(result) else math.inf
    mpfr.mpfr_sub_d(exact, exact, ctypes.c_double(result), NEAREST)
    mpfr.mpfr_div_d(exact, exact, ctypes.c_double(math.ulp(rounded)), NEAREST)
    return abs(mpfr.mpfr_get_d(exact, NEAREST))


largest: dict[str, float] = {}
for line in sys.stdin:
    function, *numbers, outcome = line.split()
    short_name = function.removeprefix("float-")
    error = error_in_ulps(short_name, list(map(float, numbers)), float(outcome))
    if error > MOST_ULPS.get(short_name, 1):
        sys.exit(f"{function} {' '.join(numbers)} is off by {error:.2f} ulps")
    largest[function] = max(error, largest.get(function, 0))
for function, error in largest.items():
    print(f"{function} {error:.2f} ulps")
