"""The ways to run a program: `eval`, `O0` to `O3`, `g`, `stress`, or a target's triple."""

import os
import pathlib
import subprocess
from dataclasses import dataclass
from typing import Optional

# Processor time, which a busy machine does not use up.
MOST_SECONDS = 20
# So small that a tail call which takes stack overflows it.
PROGRAM_SETTINGS = {"PAVO_STACK_MB": "1", "PAVO_HEAP_MB": "512"}
STRESS_SETTINGS = {"PAVO_GC_STRESS": "20"}


@dataclass(frozen=True)
class Outcome:
    status: int
    output: bytes
    errors: bytes

    def is_orderly(self) -> bool:
        return self.status == 0 or (self.status == 1 and b"uncaught throw" in self.errors)


class Runner:
    def __init__(self, pavoc: str, folder: pathlib.Path) -> None:
        self.pavoc = os.path.abspath(pavoc)
        self.folder = folder
        self.text = ""
        self.built: Optional[str] = None

    def execute(self, command: list[str], settings: dict[str, str]) -> Outcome:
        limits = ["prlimit", f"--cpu={MOST_SECONDS}", "--core=0"]
        done = subprocess.run(limits + command, cwd=self.folder, env={**os.environ, **settings},
                              stdin=subprocess.DEVNULL, capture_output=True)
        return Outcome(done.returncode, done.stdout, done.stderr)

    def run(self, text: str, mode: str) -> Outcome:
        if text != self.text:
            (self.folder / "program.pavo").write_text(text, encoding="utf-8")
            self.text, self.built = text, None
        if mode == "eval":
            outcome = self.execute([self.pavoc, "eval", "program.pavo"], {"PAVO_HEAP_MB": "512"})
            return without_warnings(outcome)
        is_foreign = "-" in mode
        flag = f"--target={mode}" if is_foreign else "-O2" if mode == "stress" else f"-{mode}"
        if self.built != flag:
            self.built = None
            if (build := self.execute([self.pavoc, flag, "program.pavo"], {})).status != 0:
                return build
            self.built = flag
        emulator = ["qemu-" + mode.split("-")[0]] if is_foreign else []
        stress = STRESS_SETTINGS if mode == "stress" else {}
        outcome = self.execute(emulator + ["./program"], {**PROGRAM_SETTINGS, **stress})
        return without_call_stack(outcome) if mode == "g" else outcome


def without_call_stack(outcome: Outcome) -> Outcome:
    """A debug build prints it, indented, under an uncaught throw."""
    lines = [line for line in outcome.errors.splitlines(keepends=True) if line[:2] != b"  "]
    return Outcome(outcome.status, outcome.output, b"".join(lines))


def without_warnings(outcome: Outcome) -> Outcome:
    """The compiler's warnings come first, and a program writes at most a line to stderr."""
    if not outcome.is_orderly():
        return outcome
    last = b"".join(outcome.errors.splitlines(keepends=True)[-1:])
    return Outcome(outcome.status, outcome.output, last if outcome.status != 0 else b"")


def describe(expected: Outcome, actual: Outcome) -> str:
    lines = [f"status {actual.status}, expected {expected.status}"]
    for name, good, bad in (("stdout", expected.output, actual.output),
                            ("stderr", expected.errors, actual.errors)):
        for wanted, got in zip(good.splitlines() + [b"(end)"], bad.splitlines() + [b"(end)"]):
            if wanted != got:
                lines += [f"{name} has {got[:200]!r}", f"  expected {wanted[:200]!r}"]
                break
    return "\n".join(lines)
