"""Programs beside one peer each, by processor time: C++, OCaml, a fast form or another pavoc's."""
import pathlib
import shutil
import statistics
from typing import Iterable, Iterator

from . import programs
from .measure import CLANG, ROOT, Bench, Command, Measurement, measure_pair, print_header, print_row

APPLICATION_SOURCES = ROOT / "bench/applications"
FUNCTIONAL_SOURCES = ROOT / "bench/functional"
CLIFF_SOURCES = ROOT / "bench/cliffs"


def arguments_by_program(folder: pathlib.Path) -> dict[str, list[str]]:
    return {name: arguments for name, *arguments
            in map(str.split, (folder / "SIZES").read_text().splitlines())}


APPLICATIONS = arguments_by_program(APPLICATION_SOURCES)
FUNCTIONAL = arguments_by_program(FUNCTIONAL_SOURCES)
CLIFFS = [path.stem for path in sorted(CLIFF_SOURCES.glob("*.pavo"))]

# Starting a process takes about this long, so shorter times say nothing.
LEAST_SECONDS = 0.002

Pair = tuple[str, Measurement, Measurement]


def time_ratio(ours: Measurement, theirs: Measurement) -> float:
    return max(ours.processor_seconds, LEAST_SECONDS) / max(theirs.processor_seconds, LEAST_SECONDS)


def print_pairs(title: str, ours: str, theirs: str, pairs: Iterable[Pair]) -> list[Pair]:
    """Prints each pair as it is measured, and then the mean and the worst ratio."""
    print_header(title, ours, theirs, f"{ours} ÷ {theirs}")
    measured = []
    for name, first, second in pairs:
        measured.append((name, first, second))
        print_row(name, *(f"{run.processor_seconds:.3f} s, {run.megabytes:.0f} MB"
                          for run in (first, second)), f"{time_ratio(first, second):.2f}")
    mean, worst, name = summarise(measured)
    print_row("**geometric mean**", "", "", f"**{mean:.2f}**")
    print_row(f"**worst** ({name})", "", "", f"**{worst:.2f}**")
    return measured


def summarise(pairs: list[Pair]) -> tuple[float, float, str]:
    """The geometric mean of the ratios of time, the worst of them, and whose it is."""
    ratios = {name: time_ratio(ours, theirs) for name, ours, theirs in pairs}
    worst = max(ratios, key=lambda name: ratios[name])
    return statistics.geometric_mean(ratios.values()), ratios[worst], worst


def print_target(title: str, ratio: float, most: float) -> None:
    print_row(title, f"{ratio:.2f}", f"{most:.2f}", "met" if ratio <= most else "**missed**")


def print_time_targets(pairs: list[Pair], most_mean: float, most_worst: float) -> None:
    mean, worst, name = summarise(pairs)
    print_header("target", "ratio", "at most", "result")
    print_target("time, geometric mean", mean, most_mean)
    print_target(f"time, worst ({name})", worst, most_worst)


def print_memory_target(pairs: list[Pair], peer: str, factor: float) -> None:
    shares = {name: ours.megabytes / (factor * theirs.megabytes + 16)
              for name, ours, theirs in pairs}
    worst = max(shares, key=lambda name: shares[name])
    print_target(f"memory ÷ ({factor} × {peer} + 16 MB), worst ({worst})", shares[worst], 1)


def applications(bench: Bench, names: list[str]) -> None:
    def pair(name: str) -> Pair:
        pavo = bench.build(f"{name}-pavo", [bench.pavoc, APPLICATION_SOURCES / f"{name}.pavo"])
        # Pavo never fuses a multiplication with an addition, and the results must agree.
        cpp = bench.build(f"{name}-cpp",
                          [*CLANG, "-ffp-contract=off", APPLICATION_SOURCES / f"{name}.cpp"])
        arguments = APPLICATIONS[name]
        return name, *measure_pair(name, [pavo, *arguments], [cpp, *arguments], bench.runs)

    pairs = print_pairs("application", "Pavo", "C++", map(pair, names))
    print_time_targets(pairs, 1.5, 3)
    print_memory_target(pairs, "C++", 2.5)


def functional(bench: Bench, names: list[str]) -> None:
    def pair(name: str) -> Pair:
        pavo = bench.build(f"{name}-pavo", [bench.pavoc, FUNCTIONAL_SOURCES / f"{name}.pavo"])
        # ocamlopt leaves its intermediate files beside the source.
        source = shutil.copy(FUNCTIONAL_SOURCES / f"{name}.ml", bench.folder)
        ocaml = bench.build(f"{name}-ocaml", ["ocamlopt", "-w", "-a", "unix.cmxa", source])
        arguments = FUNCTIONAL[name]
        return name, *measure_pair(name, [pavo, *arguments], [ocaml, *arguments], bench.runs)

    pairs = print_pairs("functional program", "Pavo", "OCaml", map(pair, names))
    print_time_targets(pairs, 1, 1.6)
    print_memory_target(pairs, "OCaml", 2)


def fast_form(name: str) -> Command:
    return [CLIFF_SOURCES / f"{name}.pavo", "--feature", "fast"]


def cliffs(bench: Bench, names: list[str]) -> None:
    def pair(name: str) -> Pair:
        plain = bench.build(f"{name}-plain", [bench.pavoc, CLIFF_SOURCES / f"{name}.pavo"])
        fast = bench.build(f"{name}-pavo", [bench.pavoc, *fast_form(name)])
        return name, *measure_pair(name, [plain], [fast], bench.runs)

    print_time_targets(print_pairs("cliff", "plain", "fast", map(pair, names)), 1.25, 2)


def against_baseline(bench: Bench, baseline: pathlib.Path, workloads: list[str],
                     fast_forms: list[str]) -> None:
    def pair(name: str, source: Command, *arguments: str) -> Pair:
        ours = bench.build(f"{name}-pavo", [bench.pavoc, *source])
        theirs = bench.build(f"{name}-baseline", [baseline, *source])
        return name, *measure_pair(name, [ours, *arguments], [theirs, *arguments], bench.runs)

    def table(title: str, pairs: Iterator[Pair]) -> None:
        print_pairs(title, "Pavo", "baseline", pairs)

    if workloads:
        table("workload", (pair(name, [programs.source(name, "pavo")],
                                str(programs.WORKLOADS[name].size)) for name in workloads))
    if fast_forms:
        table("fast form", (pair(name, fast_form(name)) for name in fast_forms))
