"""The examples `grep` and `du` beside the system's own, and at a tenth of the size."""
import datetime
import pathlib
import sys

from .library import Prose, build, require_same
from .measure import ROOT, Bench, measure, print_ratio
from .tables import SOURCES, small_and_large

LOG_MEGABYTES = 200
# grep can skip to the plain text in the first, and must look at every char for the second.
PATTERNS = {"with a word": "ERROR .* status=5[0-9]+ took=[0-9]{4}ms",
            "of classes": "[a-z]{9}/[a-z]{2} [a-z]+=[45][0-9]+"}
FILES = 100_000
FILES_IN_FOLDER = 50
FOLDERS_IN_FOLDER = 20


def log_line(prose: Prose) -> str:
    draw = prose.random
    when = datetime.datetime.fromtimestamp(draw.randrange(2**31), datetime.timezone.utc)
    level, = draw.choices(["INFO", "WARN", "ERROR"], [90, 7, 3])
    status, = draw.choices([200, 304, 404, 500, 503], [70, 10, 10, 5, 5])
    return (f"{when.isoformat()} {level} 10.0.{draw.randrange(256)}.{draw.randrange(256)} "
            f"GET /{'/'.join(prose.words(3))} status={status} took={draw.randrange(3000)}ms "
            f"city={draw.choice(['Lima', 'Kraków', 'Oslo'])}\n")


def regex_filter(bench: Bench) -> None:
    small, large = small_and_large(bench, log_line, LOG_MEGABYTES)
    program = build(ROOT / "examples/grep.pavo", bench)
    for name, pattern in PATTERNS.items():
        ours, grep, python, tenth = measure(
            [[program, pattern, large], ["env", "LC_ALL=C", "grep", "-E", pattern, large],
             [sys.executable, SOURCES / "filter.py", pattern, large], [program, pattern, small]],
            bench.runs)
        require_same(ours.output, grep.output, python.output)
        title = f"a regex {name}, {LOG_MEGABYTES} MB"
        print_ratio(f"{title} (in {ours.megabytes:.0f} MB)", ours.seconds, "`grep -E`",
                    grep.seconds)
        print_ratio(title, ours.seconds, "Python's `re`", python.seconds)
        print_ratio(title, ours.seconds, "a tenth of it", tenth.seconds)


def make_tree(root: pathlib.Path, files: int) -> pathlib.Path:
    prose = Prose()
    for number in range(files // FILES_IN_FOLDER):
        folder = root.joinpath(*map(str, divmod(number, FOLDERS_IN_FOLDER)))
        folder.mkdir(parents=True)
        for index, word in enumerate(prose.words(FILES_IN_FOLDER)):
            with open(folder / f"{word}-{index}.txt", "wb") as file:
                file.truncate(prose.random.randrange(10_000))
    return root


def folder_walk(bench: Bench) -> None:
    small = make_tree(bench.folder / "tree-small", FILES // 10)
    large = make_tree(bench.folder / "tree-large", FILES)
    program = build(ROOT / "examples/du.pavo", bench)
    ours, theirs, tenth = measure(
        [[program, large], ["du", "-b", large], [program, small]], bench.runs)
    require_same(sorted(ours.output.splitlines()), sorted(theirs.output.splitlines()))
    title = f"`dir-walk`, {FILES:,} files"
    print_ratio(title, ours.seconds, "`du`", theirs.seconds)
    print_ratio(title, ours.seconds, "a tenth of it", tenth.seconds)
