"""How long `pavoc lsp` takes to answer after a keystroke, in a file of 2,000 lines."""
import runpy
import statistics
import time
from typing import Any, Callable

from .compiling import pavo_of
from .measure import ROOT, Bench, print_header, print_row

LINES = 2000
KEYSTROKES = 21
IMPORTS = "".join(f"(import {name})\n" for name in ("iter", "json", "seq", "text", "types"))
QUESTIONS = ("hover", "definition", "references", "completion", "documentSymbol", "formatting")


def latencies(bench: Bench) -> None:
    client = runpy.run_path(str(ROOT / "test/lsp/Inputs/client.py"))["Client"](str(bench.pavoc))
    client.request("initialize")
    uri = (bench.folder / "edited.pavo").as_uri()
    whole = IMPORTS + pavo_of(LINES)
    line = whole.count("\n", 0, whole.index("(set! sum (+ sum", len(whole) // 2))
    texts = {
        "whole": whole,
        "half-typed": whole.replace("(defn step100 ", '(defn ["step100 '),
        "with an endless macro": "(defmacro forever [] (while true)) (forever) " + whole,
    }

    # Each answer follows a change, so none comes from an earlier analysis.
    def timed(answer: Callable[[], Any]) -> str:
        times = []
        for _ in range(KEYSTROKES):
            end = {"line": line, "character": 999}
            change = {"range": {"start": end, "end": end}, "text": " "}
            start = time.perf_counter()
            client.notify("textDocument/didChange",
                          {"textDocument": {"uri": uri}, "contentChanges": [change]})
            answer()
            times.append((time.perf_counter() - start) * 1000)
            settle()
        return f"{statistics.median(times):.0f} ms ({max(times):.0f})"

    # Diagnostics that are due come before the second of two replies.
    def settle() -> None:
        for _ in range(2):
            time.sleep(0.01)
            client.request("no/such/method")

    rows: dict[str, list[str]] = {name: [] for name in ("diagnostics", *QUESTIONS)}
    for text in texts.values():
        client.open(text, uri)
        settle()
        rows["diagnostics"].append(timed(client.receive))
        for question in QUESTIONS:
            rows[question].append(timed(lambda: client.ask(question, line, len("(set! s"), uri)))
    client.stop()
    print_header(f"{LINES:,} lines: median (worst)", *texts)
    for name, cells in rows.items():
        print_row(name, *cells)
