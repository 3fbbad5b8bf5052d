"""Everyday tools written in Pavo, beside Python and the system's own."""
from typing import Callable

from .measure import Bench, print_header
from .system import folder_walk, regex_filter
from .tables import csv_rows, table_scaling

MEASURES: list[Callable[[Bench], None]] = [
    regex_filter,
    csv_rows,
    folder_walk,
    table_scaling,
]


def compare(bench: Bench) -> None:
    print_header("tools", "time", "beside", "time", "ratio")
    for each in MEASURES:
        each(bench)
