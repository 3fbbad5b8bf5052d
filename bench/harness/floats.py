"""Pavo's portable float functions beside glibc's, which are tuned for each processor."""
from .library import phases, require_same
from .measure import CLANG, ROOT, Bench, print_header, print_row

SOURCES = ROOT / "bench/floats"
# Many short runs, so that the best of them was not interrupted.
CALLS = 100_000
REPEATS = 20


def compare(bench: Bench) -> None:
    programs = [bench.build("calls.pavo.out", [bench.pavoc, SOURCES / "calls.pavo"]),
                bench.build("calls.cpp.out", [*CLANG, "-static", SOURCES / "calls.cpp"])]
    (results, ours), (expected, theirs) = phases(
        [[program, str(CALLS)] for program in programs], REPEATS * bench.runs)
    require_same(results, expected)
    print_header("floats", "Pavo", "glibc", "ratio")
    for result, time, other in zip(results, ours, theirs):
        print_row(f"`{result.partition(':')[0]}`", f"{time / CALLS * 1e9:.1f} ns",
                  f"{other / CALLS * 1e9:.1f} ns", f"{time / other:.2f}")
