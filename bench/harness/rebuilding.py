"""The edit-run loop: compile times in wall time, with the cache empty and full."""
import itertools
import os
import pathlib
import re
import shutil
import statistics
from typing import Callable

from . import compiling, pairs
from .measure import CLANG, ROOT, Bench, Command, measure, print_header, print_row, run_once

LINES = 2000
EXAMPLES = ("derivative", "interpreter", "jsonq", "maze", "sudoku", "wordfreq")

# A function of the large program, and the same after the nth edit, which adds a line.
EDITED_FILE = "applications/logs.pavo"
BEFORE_EDIT = "(defn summarise [[key entries]]\n"
AFTER_EDIT = BEFORE_EDIT + '  (when (= key "user{n}") (throw {{:tag :edit, :user-{n} entries}}))\n'


def all_effects() -> str:
    reference = (ROOT / "docs/builtins.md").read_text().partition("\n## C\n")[0]
    return " ".join(re.findall(r"^\| `\(?([^ )`]+).*\*Effect\.\*", reference, re.MULTILINE))


def write_large_program(folder: pathlib.Path) -> pathlib.Path:
    """Imports the examples and the benchmarks' programs, and then copies, until it has LINES."""
    sources = [*(ROOT / f"examples/{name}.pavo" for name in EXAMPLES),
               *sorted(pairs.APPLICATION_SOURCES.glob("*.pavo")),
               *sorted(pairs.FUNCTIONAL_SOURCES.glob("*.pavo"))]
    for origin in {source.parent for source in sources}:
        shutil.copytree(origin, folder / origin.name)
    imports, lines = [], 0
    for number, source in enumerate(itertools.cycle(sources)):
        if lines >= LINES:
            break
        path = f"{source.parent.name}/{'copy-' * (number // len(sources))}{source.name}"
        shutil.copy(source, folder / path)
        imports.append(f'(import "{path}" :as m{number} :grant [{all_effects()}])\n')
        lines += len(source.read_text().splitlines())
    # With no arguments it ends at once, after the compiler has had to keep everything.
    (folder / "stop.pavo").write_text("(when (= args []) (exit 0))\n")
    imports.insert(0, '(import "stop.pavo" :grant [args exit])\n')
    (folder / "main.pavo").write_text("".join(imports))
    return folder / "main.pavo"


def least_seconds(command: Command, runs: int, prepare: Callable[[], object]) -> float:
    times = []
    for _ in range(runs):
        prepare()
        times.append(run_once(command).seconds)
    return min(times)


def empty_cache() -> None:
    shutil.rmtree(pathlib.Path(os.environ["XDG_CACHE_HOME"]) / "pavo", ignore_errors=True)


def print_result(title: str, seconds: float, beside: str, other: float, most: float) -> None:
    print_row(title, f"{seconds:.3f} s", beside, f"{other:.3f} s", f"{seconds / other:.2f}",
              f"{most:g}", "met" if seconds / other <= most else "**missed**")


def time_applications(bench: Bench) -> list[float]:
    """Mean times to compile at -O2, -O1, -O0 and with clang, and to run -O2 and -O1."""
    rows = []
    for name, arguments in pairs.APPLICATIONS.items():
        source = pairs.APPLICATION_SOURCES / f"{name}.pavo"
        programs = {level: bench.folder / f"{name}{level}" for level in ("-O2", "-O1", "-O0")}
        commands: list[Command] = [[bench.pavoc, level, source, "-o", program]
                                   for level, program in programs.items()]
        commands.append([*CLANG, source.with_suffix(".cpp"), "-o", bench.folder / "peer"])
        times = [least_seconds(command, bench.runs, empty_cache) for command in commands]
        runs = measure([[programs[level], *arguments] for level in ("-O2", "-O1")], 1)
        rows.append([*times, *(run.seconds for run in runs)])
    return [statistics.geometric_mean(column) for column in zip(*rows)]


def report(bench: Bench) -> None:
    full, middle, plain, clang, full_run, middle_run = time_applications(bench)
    (bench.folder / "hello.pavo").write_text(compiling.HELLO_PAVO)
    hello = least_seconds([bench.pavoc, bench.folder / "hello.pavo", "-o", bench.folder / "hello"],
                          5 * bench.runs, empty_cache)
    main = write_large_program(bench.folder / "large")
    build: Command = [bench.pavoc, "-w", main, "-o", bench.folder / "large/main"]
    edited = main.parent / EDITED_FILE
    text, edits = edited.read_text(), itertools.count()
    if BEFORE_EDIT not in text:
        raise SystemExit(f"{EDITED_FILE} no longer has the function to edit")

    def edit() -> None:
        edited.write_text(text.replace(BEFORE_EDIT, AFTER_EDIT.format(n=next(edits))))

    large_middle, large_plain, large = (least_seconds([*build, level], bench.runs, empty_cache)
                                        for level in ("-O1", "-O0", "-O2"))
    rebuild = statistics.median(least_seconds(build, 1, edit) for _ in range(bench.runs))
    start = least_seconds([bench.pavoc, "run", "-w", main], 5 * bench.runs, lambda: None)

    print_header("edit and run", "time", "beside", "time", "ratio", "at most", "result")
    print_result("compiling the applications", full, "clang++ -O2", clang, 0.25)
    print_result("the same at -O1", middle, "-O0", plain, 3)
    print_result("running them at -O1", middle_run, "-O2", full_run, 2)
    print_result("compiling 2,000 lines", large, "hello world", hello, 60)
    print_result("the same at -O1", large_middle, "-O0", large_plain, 3)
    print_result("the same after an edit", rebuild, "an empty cache", large, 0.2)
    print_result("starting them with `pavoc run`, unchanged", start, "hello world", hello, 1)
