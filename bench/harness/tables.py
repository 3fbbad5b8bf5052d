"""Reading CSV and JSON Lines: beside Python, and at a tenth of the size."""
import csv
import datetime
import io
import json
import pathlib
import sys
from typing import Callable

from .library import Prose, build, require_same, up_to
from .measure import ROOT, Bench, measure, print_ratio

SOURCES = ROOT / "bench/tools"
STREAMED_MEGABYTES = 100
WHOLE_MEGABYTES = 20


def csv_row(prose: Prose) -> str:
    """Eight fields, of which one in four rows quotes one, and one in three has an accent."""
    draw = prose.random
    when = datetime.datetime.fromtimestamp(draw.randrange(2**31), datetime.timezone.utc)
    note = draw.choice([" ", " ", " ", ", "]).join(prose.words(4))
    text = io.StringIO()
    csv.writer(text).writerow([
        draw.randrange(10**9), " ".join(prose.words(2)), when.isoformat(), *prose.words(1),
        draw.choice(["Lima", "Kraków", "Oslo"]), draw.randrange(100), note,
        f"{draw.uniform(1, 9000):.2f}"])
    return text.getvalue()


def json_line(prose: Prose) -> str:
    return json.dumps(prose.record(), ensure_ascii=False) + "\n"


def small_and_large(bench: Bench, line: Callable[[Prose], str],
                    megabytes: int) -> list[pathlib.Path]:
    """A file of that size, after one of a tenth."""
    prose = Prose()
    megabyte = "".join(up_to(1, iter(lambda: line(prose), None))).encode()
    paths = [bench.folder / "lines-small", bench.folder / "lines-large"]
    for path, size in zip(paths, (megabytes // 10, megabytes)):
        path.write_bytes(megabyte * size)
    return paths


def csv_rows(bench: Bench) -> None:
    small, large = small_and_large(bench, csv_row, STREAMED_MEGABYTES)
    program = build(SOURCES / "csv_rows.pavo", bench)
    ours, theirs, tenth = measure(
        [[program, large], [sys.executable, SOURCES / "csv_rows.py", large], [program, small]],
        bench.runs)
    require_same(ours.output, theirs.output)
    title = f"`csv/rows`, {STREAMED_MEGABYTES} MB"
    print_ratio(f"{title} (in {ours.megabytes:.0f} MB)", ours.seconds, "Python's `csv`",
                theirs.seconds)
    print_ratio(title, ours.seconds, "a tenth of it", tenth.seconds)


def table_scaling(bench: Bench) -> None:
    for title, name, line, megabytes in (
            ("`csv/parse`, `time`, `csv/dump`", "csv_rewrite.pavo", csv_row, WHOLE_MEGABYTES),
            ("`json/lines`", "json_lines.pavo", json_line, STREAMED_MEGABYTES)):
        program = build(SOURCES / name, bench)
        tenth, whole = measure(
            [[program, path] for path in small_and_large(bench, line, megabytes)], bench.runs)
        print_ratio(f"{title}, {megabytes} MB", whole.seconds, "a tenth of it", tenth.seconds)
