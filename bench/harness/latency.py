"""The worst single operation while a collection changes its layout, beside a copy of it."""
from .measure import ROOT, Bench, print_header, print_row, run_once

# Each program's size, and what it times.
PROGRAMS = {
    "widening": (1_000_000, "`arr-update`, as a million ints become mixed items"),
    "indexing": (100_000, "`map-get`, as 100,000 string keys earn an index"),
}


def compare(bench: Bench, names: list[str]) -> None:
    print_header("worst single operation", "time", "a copy, item by item", "ratio")
    for name in names:
        size, title = PROGRAMS[name]
        program = bench.build(name, [bench.pavoc, ROOT / f"bench/latency/{name}.pavo"])
        outputs = [run_once([program, str(size)]).output.split() for _ in range(bench.runs)]
        worst, copy = (min(map(int, times)) / 1000 for times in zip(*outputs))
        print_row(title, f"{worst:,.1f} µs", f"{copy:,.0f} µs", f"{worst / copy:.4f}")
