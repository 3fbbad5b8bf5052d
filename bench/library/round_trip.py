"""As round_trip.pavo, with Python's json."""
import json
import pathlib
import sys
import time
from typing import Any, Callable


def timed(function: Callable[[Any], Any], argument: Any) -> Any:
    start = time.perf_counter_ns()
    result = function(argument)
    print(len(result), time.perf_counter_ns() - start)
    return result


value = timed(json.loads, pathlib.Path(sys.argv[1]).read_text(encoding="utf-8"))
timed(json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode, value)
