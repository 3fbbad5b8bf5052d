"""The workloads, in Pavo and in each peer that has the data structure."""
import dataclasses
import pathlib
import statistics
import subprocess
from typing import Optional

from . import chart
from .measure import PAVOC, ROOT, Command, Measurement, measure, print_header, print_row


@dataclasses.dataclass
class Workload:
    size: int
    is_linear: bool = False  # a collection workload whose work grows with its size


WORKLOADS = {
    "fib": Workload(42),
    "mandelbrot": Workload(2000),
    "nbody": Workload(10_000_000),
    "sieve": Workload(10_000_000, True),
    "quicksort": Workload(8_000_000, True),
    "grid": Workload(3000, True),
    "trees": Workload(2000, True),
    "sorted-map": Workload(1_500_000, True),
    "count-strings": Workload(10_000_000, True),
    "queens": Workload(13),
    "closures": Workload(4_000_000),
    "versions": Workload(1_500_000, True),
    "string-edits": Workload(500_000, True),
    "throw": Workload(5_000_000),
    "fill": Workload(10_000_000, True),
}

# Each peer's file extension, and the command that runs such a file.
PEERS = {
    "Chez": ("ss", ["scheme", "--optimize-level", "2", "--program"]),
    "LuaJIT": ("lua", ["luajit"]),
    "Clojure": ("clj", ["clojure"]),
}


def source(name: str, extension: str) -> pathlib.Path:
    return ROOT / "bench/workloads" / name / f"main.{extension}"


def build(name: str, folder: pathlib.Path) -> dict[str, Command]:
    executables = {"Pavo": folder / f"{name}-pavo", "C++": folder / f"{name}-cpp"}
    if not executables["Pavo"].exists():
        subprocess.run([PAVOC, source(name, "pavo"), "-o", executables["Pavo"]], check=True)
        subprocess.run(["clang++-19", "-O2", "-std=c++20", source(name, "cpp"), "-o",
                        executables["C++"]], check=True)
    return {language: [executable] for language, executable in executables.items()}


def measure_all(name: str, folder: pathlib.Path, runs: int,
                with_peers: bool) -> dict[str, Measurement]:
    peers: dict[str, Command] = {peer: [*command, source(name, extension)]
                                 for peer, (extension, command) in PEERS.items()
                                 if with_peers and source(name, extension).exists()}
    commands = {**build(name, folder), **peers}
    size = str(WORKLOADS[name].size)
    results = dict(zip(commands, measure([[*each, size] for each in commands.values()], runs)))
    # The smallest size takes only a peer's start-up and compilation, which do not count.
    for peer, idle in zip(peers, measure([[*each, "1"] for each in peers.values()], runs)):
        results[peer].seconds -= idle.seconds
    outputs = {language: result.output for language, result in results.items()}
    if len(set(outputs.values())) != 1:
        raise SystemExit(f"{name}: the results differ: {outputs}")
    return results


def compare(names: list[str], folder: pathlib.Path, runs: int, with_peers: bool,
            chart_path: Optional[pathlib.Path]) -> None:
    others = ["C++", *(PEERS if with_peers else [])]
    print_header("workload", "Pavo", *others, *(f"Pavo ÷ {other}" for other in others))
    ratios: dict[str, dict[str, float]] = {other: {} for other in others}
    for name in names:
        results = measure_all(name, folder, runs, with_peers)
        for other in results.keys() & set(others):
            ratios[other][name] = results["Pavo"].seconds / results[other].seconds
        costs = {language: f"{result.seconds:.2f} s, {result.megabytes:.0f} MB"
                 for language, result in results.items()}
        print_row(name, *(costs.get(language, "") for language in ["Pavo", *others]),
                  *(f"{row[name]:.2f}" if name in row else "" for row in ratios.values()))
    print_row("**geometric mean**", *[""] * (len(others) + 1),
              *(f"**{statistics.geometric_mean(row.values()):.2f}**" if row else ""
                for row in ratios.values()))
    if chart_path:
        chart_path.write_text(chart.draw(ratios))


def scale(names: list[str], folder: pathlib.Path, runs: int) -> None:
    print_header("time at ten times the size", "Pavo", "C++")
    for name in names:
        size = WORKLOADS[name].size
        if WORKLOADS[name].is_linear:
            pairs = [measure([[*command, str(size)], [*command, str(size // 10)]], runs)
                     for command in build(name, folder).values()]
            print_row(name, *(f"{large.seconds / small.seconds:.1f}×" for large, small in pairs))
