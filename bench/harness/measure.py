"""Times a command, and prints tables."""
import dataclasses
import pathlib
import subprocess
import time
from typing import Sequence, Union

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAVOC = ROOT / "build/bin/pavoc"

Command = Sequence[Union[str, pathlib.Path]]


@dataclasses.dataclass
class Measurement:
    seconds: float
    megabytes: float
    output: str


def measure(command: Command, runs: int) -> Measurement:
    """The fastest of several runs. GNU time gives the peak memory free of this process's own."""
    measurements = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True,
                              text=True)
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        measurements.append(Measurement(seconds, int(done.stderr.split()[-1]) / 1024, done.stdout))
    return min(measurements, key=lambda measurement: measurement.seconds)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row("---", *["--:"] * (len(titles) - 1))


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)
