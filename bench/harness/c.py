"""Calls between Pavo and C, beside the same calls within C."""
from typing import Sequence

from .library import phases, require_same
from .measure import ROOT, Bench, Command, print_header, print_row

SOURCES = ROOT / "bench/c"
CC = ("clang-19", "-O2")
# Many short runs, so that the best of them was not interrupted.
CALLS = 2_000_003
SORTED = 1_000_000
REPEATS = 7


def print_phases(bench: Bench, commands: list[Command], rows: Sequence[tuple[str, int]]) -> None:
    """Each row has a title, and the count that its time is divided by."""
    (results, ours), (expected, theirs) = phases(commands, REPEATS * bench.runs)
    require_same(results, expected)
    for (title, count), time, other in zip(rows, ours, theirs):
        print_row(title, f"{time / count * 1e9:.2f} ns", f"{other / count * 1e9:.2f} ns",
                  f"{time / other:.2f}")


def compare(bench: Bench) -> None:
    callee, clock = (bench.build(f"{name}.o", [*CC, "-c", SOURCES / f"{name}.c"])
                     for name in ("callee", "clock"))
    library = bench.build("libcallee.a", [bench.pavoc, "--emit=lib", SOURCES / "callee.pavo"])
    outward = [
        bench.build("outward.pavo.out",
                    [bench.pavoc, SOURCES / "outward.pavo", "--link", callee, "--link", clock]),
        bench.build("outward.c.out", [*CC, "-static", SOURCES / "outward.c", callee, clock])]
    host: Command = [*CC, SOURCES / "inward.c", clock]
    inward = [bench.build("inward.pavo.out", [*host, library, "-lstdc++", "-lm"]),
              bench.build("inward.c.out", [*host, callee])]

    print_header("c", "Pavo", "C", "ratio")
    print_phases(bench, [[program, str(CALLS), str(SORTED)] for program in outward],
                 [("a call of a C function of two ints", CALLS),
                  ("`qsort` of a million ints with a callback, an int", SORTED)])
    print_phases(bench, [[program, str(CALLS)] for program in inward],
                 [("a call from C into a library", CALLS),
                  ("the same, in a process with threads", CALLS)])
