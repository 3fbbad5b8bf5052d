"""What the collector and shared versions cost: beside Chez Scheme and Clojure, and in pauses."""
import pathlib
import re
import subprocess

from . import pairs, programs
from .measure import ROOT, Bench, Command, measure, print_header, print_row

SNAPSHOT_STEPS = 5_000_000


def seconds_beside(ours: Command, peer: Command, size: int, runs: int) -> tuple[float, float]:
    """In wall time, and without the peer's start-up and compilation."""
    first, second, idle = measure([[*ours, str(size)], [*peer, str(size)], [*peer, "1"]], runs)
    if first.output != second.output:
        raise SystemExit(f"the results differ: {first.output!r} and {second.output!r}")
    return first.seconds, second.seconds - idle.seconds


def collector_report(bench: Bench, name: str, text: str) -> dict[str, int]:
    source = bench.folder / f"{name}.pavo"
    source.write_text(text)
    program = bench.build(name, [bench.pavoc, "-w", source])
    done = subprocess.run(["env", "PAVO_GC_STATS=1", program, *pairs.FUNCTIONAL["bigheap"]],
                          capture_output=True, text=True, check=True)
    return {title: int(number)
            for title, number in re.findall(r"^([a-z ]+): (\d+)", done.stderr, re.MULTILINE)}


def compare(bench: Bench) -> None:
    print_header("against other peers", "Pavo", "peer", "ratio", "at most", "result")
    snapshots = ROOT / "bench/sharing/snapshots"
    rows: tuple[tuple[str, pathlib.Path, Command, int, float], ...] = (
        ("`trees`, Chez Scheme", programs.source("trees", "pavo"),
         [*programs.PEERS["Chez"][1], programs.source("trees", "ss")],
         programs.WORKLOADS["trees"].size, 1),
        ("1,000 versions of an array, Clojure", snapshots.with_suffix(".pavo"),
         [*programs.PEERS["Clojure"][1], snapshots.with_suffix(".clj")], SNAPSHOT_STEPS, 0.5))
    for title, source, peer, size, most in rows:
        program = bench.build(f"shared-{size}", [bench.pavoc, source])
        ours, theirs = seconds_beside([program], peer, size, bench.runs)
        print_row(title, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}", f"{most:g}",
                  "met" if ours / theirs <= most else "**missed**")

    text = (pairs.FUNCTIONAL_SOURCES / "bigheap.pavo").read_text()
    whole = collector_report(bench, "bigheap-whole", text)
    building = collector_report(bench, "bigheap-building", text.replace("(/ n 16)", "0"))
    print_header("`bigheap`", "collections", "longest pause")
    print_row("building its records", str(building["collections"]),
              f"{building['longest pause'] / 1000:.0f} ms")
    print_row("that, and its requests", str(whole["collections"]),
              f"{whole['longest pause'] / 1000:.0f} ms")
