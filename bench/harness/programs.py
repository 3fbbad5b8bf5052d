"""The workloads, in Pavo and in each peer that has the data structure."""
import dataclasses
import pathlib
import statistics
from typing import Optional

from . import chart
from .measure import CLANG, ROOT, Bench, Command, Measurement, measure, print_header, print_row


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


def build(bench: Bench, name: str) -> dict[str, Command]:
    return {"Pavo": [bench.build(f"{name}-pavo", [bench.pavoc, source(name, "pavo")])],
            "C++": [bench.build(f"{name}-cpp", [*CLANG, source(name, "cpp")])]}


def measure_all(bench: Bench, name: str, with_peers: bool) -> dict[str, Measurement]:
    peers: dict[str, Command] = {peer: [*command, source(name, extension)]
                                 for peer, (extension, command) in PEERS.items()
                                 if with_peers and source(name, extension).exists()}
    commands = {**build(bench, name), **peers}
    size = str(WORKLOADS[name].size)
    results = dict(zip(commands, measure([[*each, size] for each in commands.values()],
                                         bench.runs)))
    # The smallest size takes only a peer's start-up and compilation, which do not count.
    for peer, idle in zip(peers, measure([[*each, "1"] for each in peers.values()], bench.runs)):
        results[peer].seconds -= idle.seconds
    outputs = {language: result.output for language, result in results.items()}
    if len(set(outputs.values())) != 1:
        raise SystemExit(f"{name}: the results differ: {outputs}")
    return results


def compare(bench: Bench, names: list[str], with_peers: bool,
            chart_path: Optional[pathlib.Path]) -> None:
    others = ["C++", *(PEERS if with_peers else [])]
    print_header("workload", "Pavo", *others, *(f"Pavo ÷ {other}" for other in others))
    ratios: dict[str, dict[str, float]] = {other: {} for other in others}
    for name in names:
        results = measure_all(bench, name, with_peers)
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


def scale(bench: Bench, names: list[str]) -> None:
    print_header("time at ten times the size", "Pavo", "C++")
    for name in names:
        size = WORKLOADS[name].size
        if WORKLOADS[name].is_linear:
            pairs = [measure([[*command, str(size)], [*command, str(size // 10)]], bench.runs)
                     for command in build(bench, name).values()]
            print_row(name, *(f"{large.seconds / small.seconds:.1f}×" for large, small in pairs))
