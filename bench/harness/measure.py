"""Builds programs, times commands, and prints tables."""
import dataclasses
import pathlib
import resource
import subprocess
import time
from typing import Sequence, Union

ROOT = pathlib.Path(__file__).resolve().parents[2]
CLANG = ("clang++-19", "-O2", "-std=c++20")

Command = Sequence[Union[str, pathlib.Path]]


@dataclasses.dataclass
class Bench:
    """The compiler to measure, a folder for what it makes, and how often to run a command."""
    pavoc: pathlib.Path
    folder: pathlib.Path
    runs: int

    def build(self, name: str, compilation: Command) -> pathlib.Path:
        """The executable of this name, which is compiled the first time."""
        executable = self.folder / name
        if not executable.exists():
            subprocess.run([*compilation, "-o", executable], check=True)
        return executable


@dataclasses.dataclass
class Measurement:
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str


def processor_time_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(command: Command) -> Measurement:
    """GNU time gives the peak memory free of this process's own."""
    start, used = time.perf_counter(), processor_time_of_children()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return Measurement(seconds, processor_time_of_children() - used,
                       int(done.stderr.split()[-1]) / 1024, done.stdout)


def run_in_turn(commands: Sequence[Command], runs: int) -> list[tuple[Measurement, ...]]:
    """Each command's runs. They alternate, so that a slow spell of the machine falls on all."""
    return list(zip(*([run_once(command) for command in commands] for _ in range(runs))))


def measure(commands: Sequence[Command], runs: int) -> list[Measurement]:
    """Each command's fastest run."""
    return [min(each, key=lambda run: run.seconds) for each in run_in_turn(commands, runs)]


def measure_pair(name: str, ours: Command, theirs: Command,
                 runs: int) -> tuple[Measurement, Measurement]:
    """The runs with the least processor time, of two commands that must print the same."""
    first, second = (min(each, key=lambda run: run.processor_seconds)
                     for each in run_in_turn([ours, theirs], runs))
    if first.output != second.output:
        raise SystemExit(f"{name}: the results differ: {first.output!r} and {second.output!r}")
    return first, second


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row("---", *["--:"] * (len(titles) - 1))


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_ratio(title: str, seconds: float, beside: str, other: float) -> None:
    print_row(title, f"{seconds:.3f} s", beside, f"{other:.3f} s", f"{seconds / other:.2f}")
