"""The standard library beside hand-written loops, C++, Python and awk."""
import itertools
import json
import pathlib
import random
import string
import sys
from typing import Any, Iterable

from .compiling import HELLO_PAVO, compilation
from .measure import ROOT, Bench, Command, measure, print_header, print_ratio, run_in_turn

SOURCES = ROOT / "bench/library"
MEGABYTE = 1_000_000
CLANG: Command = ["clang++-19", "-O2", "-Wno-deprecated-declarations"]


class Prose:
    """Made-up words with the frequencies of a natural language: the nth has a weight of 1/n."""

    def __init__(self) -> None:
        self.random = random.Random(1)
        self.vocabulary = [
            "".join(self.random.choices(string.ascii_lowercase, k=self.random.randint(2, 9)))
            for _ in range(50_000)]
        self.weights = list(itertools.accumulate(1 / n for n in range(1, 50_001)))

    def words(self, count: int) -> list[str]:
        return self.random.choices(self.vocabulary, cum_weights=self.weights, k=count)

    def sentence(self) -> str:
        return " ".join(self.words(12)).capitalize() + ".\n"

    def record(self) -> dict[str, Any]:
        draw = self.random
        return {"id": draw.randrange(10**9), "name": " ".join(self.words(2)), "parent": None,
                "active": draw.random() < 0.5, "tags": self.words(3), "note": self.sentence(),
                "place": {"city": draw.choice(["Lima", "Kraków", "Oslo"]),
                          "x": round(draw.uniform(1, 90), 5), "y": draw.uniform(1, 180)}}


def up_to(megabytes: int, pieces: Iterable[str]) -> list[str]:
    taken, size = [], 0
    for piece in pieces:
        taken.append(piece)
        size += len(piece)
        if size >= megabytes * MEGABYTE:
            break
    return taken


def build(source: pathlib.Path, bench: Bench) -> pathlib.Path:
    compiler: Command = [bench.pavoc] if source.suffix == ".pavo" else CLANG
    return bench.build(f"{source.name}.out", [*compiler, source])


def require_same(*results: object) -> None:
    if any(result != results[0] for result in results):
        raise SystemExit(f"the results differ: {results}")


def phases(commands: list[Command], runs: int) -> Iterable[tuple[list[str], list[float]]]:
    """The results and best times of programs that print a result and nanoseconds a line."""
    for measurements in run_in_turn(commands, runs):
        outputs = [measurement.output.split() for measurement in measurements]
        times = zip(*(output[1::2] for output in outputs))
        yield outputs[0][::2], [min(map(int, each)) / 1e9 for each in times]


def pipeline(bench: Bench) -> None:
    lazy, by_hand = measure([[build(SOURCES / name, bench), "300000000"]
                             for name in ("pipeline.pavo", "loop.pavo")], bench.runs)
    require_same(lazy.output, by_hand.output)
    print_ratio(f"range, map, filter, reduce ({lazy.megabytes:.0f} MB)", lazy.seconds, "a loop",
                by_hand.seconds)


def sorting(bench: Bench) -> None:
    (medians, ours), (expected, theirs) = phases(
        [[build(SOURCES / name, bench), "1000000"] for name in ("sort.pavo", "sort.cpp")],
        bench.runs)
    require_same(medians, expected)
    for items, time, other in zip(("ints", "strings"), ours, theirs):
        print_ratio(f"`seq/sort`, a million {items}", time, "`std::stable_sort`", other)


def round_trip(bench: Bench) -> None:
    prose = Prose()
    records = up_to(20, (json.dumps(prose.record(), ensure_ascii=False) for _ in itertools.count()))
    small, large = bench.folder / "small.json", bench.folder / "large.json"
    for path, copies in ((small, 1), (large, 10)):
        path.write_text(f"[{','.join(records * copies)}]", encoding="utf-8")
    program = build(SOURCES / "round_trip.pavo", bench)
    (counts, ours), (expected, theirs), (_, scaled) = phases(
        [[program, small], [sys.executable, SOURCES / "round_trip.py", small], [program, large]],
        bench.runs)
    require_same(counts, expected)
    for name, time, other, longer in zip(("parse", "dump-string"), ours, theirs, scaled):
        print_ratio(f"`json/{name}`, 20 MB", time, "Python's `json`", other)
        print_ratio(f"`json/{name}`, 200 MB", longer, "20 MB", time)


def word_frequencies(bench: Bench) -> None:
    path = bench.folder / "prose.txt"
    path.write_text("".join(up_to(50, iter(Prose().sentence, None))))
    ours, *peers = measure([[build(ROOT / "examples/wordfreq.pavo", bench), path],
                            [sys.executable, SOURCES / "wordfreq.py", path],
                            ["awk", "-f", SOURCES / "wordfreq.awk", path]], bench.runs)
    for peer, theirs in zip(("Python's `Counter`", "awk"), peers):
        require_same(ours.output, theirs.output)
        print_ratio("wordfreq, 50 MB", ours.seconds, peer, theirs.seconds)


def importing(bench: Bench) -> None:
    modules = [path.stem for path in sorted(ROOT.glob("lib/*.pavo")) if path.stem != "prelude"]
    imports = "".join(f"(import {module})\n" for module in modules)
    every, none = measure([compilation(bench, "imports.pavo", imports + HELLO_PAVO),
                           compilation(bench, "hello.pavo", HELLO_PAVO)], 5 * bench.runs)
    print_ratio(f"compiling hello world with {len(modules)} imports", every.seconds, "with none",
                none.seconds)


def compare(bench: Bench) -> None:
    print_header("library", "time", "beside", "time", "ratio")
    for suite in (pipeline, sorting, round_trip, word_frequencies, importing):
        suite(bench)
