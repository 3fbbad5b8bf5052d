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


def run_once(command: Command) -> Measurement:
    """GNU time gives the peak memory free of this process's own."""
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return Measurement(seconds, int(done.stderr.split()[-1]) / 1024, done.stdout)


def run_in_turn(commands: Sequence[Command], runs: int) -> list[tuple[Measurement, ...]]:
    """Each command's runs. They alternate, so that a slow spell of the machine falls on all."""
    return list(zip(*([run_once(command) for command in commands] for _ in range(runs))))


def measure(commands: Sequence[Command], runs: int) -> list[Measurement]:
    """Each command's fastest run."""
    return [min(each, key=lambda run: run.seconds) for each in run_in_turn(commands, runs)]


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row("---", *["--:"] * (len(titles) - 1))


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_ratio(title: str, seconds: float, beside: str, other: float) -> None:
    print_row(title, f"{seconds:.3f} s", beside, f"{other:.3f} s", f"{seconds / other:.2f}")
