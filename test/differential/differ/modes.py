"""The ways to run a program. A mode is `eval`, or parts that are joined by `+`.

A part is one of FLAGS, `no-PASS` or a target's triple.
"""

import os
import pathlib
import re
import subprocess
from dataclasses import dataclass, replace
from typing import Optional

# Processor time, which a busy machine does not use up.
MOST_SECONDS = 20
STRESS_SETTINGS = {"PAVO_GC_STRESS": "20"}
# Most of a random program runs once, and so would get no fast paths.
ALL_HOT = "--disable-pass=cold-code"
FLAGS = {
    **{name: [f"-{name}"] for name in ("O0", "O1", "O2", "O3", "g")},
    "stress": ["-O2", ALL_HOT],
    "poison": ["--check-ownership", ALL_HOT],
    "checked": ["--check-ownership", "--disable-pass=llvm", ALL_HOT],
    "verify": ["--emit=flow", "--remarks", "-o", "program.flow"],
}
CALL_LINE = re.compile(rb"^  (?:in .* at .*|[.]{3} .*)\n", re.MULTILINE)
PASSES = pathlib.Path(__file__).resolve().parents[3] / "codegen/flow/passes.def"


def resolve(mode: str, turn: int) -> str:
    """In successive turns, `no-each` stands for each optional pass."""
    optional = re.findall(r'"([a-z-]+)", Optional', PASSES.read_text(encoding="utf-8"))
    return mode.replace("no-each", "no-" + optional[turn % len(optional)])


def flags_of(part: str) -> list[str]:
    if part.startswith("no-"):
        return [f"--disable-pass={part[3:]}"]
    return FLAGS.get(part, [f"--target={part}", ALL_HOT])


@dataclass(frozen=True)
class Outcome:
    status: int
    output: bytes
    errors: bytes  # without the calls
    calls: tuple[bytes, ...] = ()  # the indented lines under a report

    def agrees_with(self, other: "Outcome") -> bool:
        return (replace(self, calls=other.calls) == other
                and lists_the_same_calls(self.calls, other.calls))

    def is_orderly(self) -> bool:
        return self.status == 0 or (self.status == 1 and b"uncaught throw" in self.errors)


VERIFIED = Outcome(0, b"", b"")


def start_wine() -> None:
    """Wine talks on stderr as it starts, and then stays up for a few seconds."""
    os.environ.update(WINEDEBUG="-all", WINEDLLOVERRIDES="mscoree,mshtml=")
    subprocess.run(["wine", "cmd", "/c", "exit"], check=True, stdin=subprocess.DEVNULL,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


class Runner:
    def __init__(self, pavoc: str, folder: pathlib.Path, stack_mb: int, heap_mb: int) -> None:
        self.heap_settings = {"PAVO_HEAP_MB": str(heap_mb)}
        self.pavoc = os.path.abspath(pavoc)
        self.folder = folder
        self.settings = {**self.heap_settings, "PAVO_STACK_MB": str(stack_mb)}
        self.text = ""
        self.built: Optional[list[str]] = None

    def execute(self, command: list[str], settings: dict[str, str]) -> Outcome:
        limits = ["prlimit", f"--cpu={MOST_SECONDS}", "--core=0"]
        done = subprocess.run(limits + command, cwd=self.folder, env={**os.environ, **settings},
                              stdin=subprocess.DEVNULL, capture_output=True)
        calls = tuple(CALL_LINE.findall(done.stderr))
        return Outcome(done.returncode, done.stdout, CALL_LINE.sub(b"", done.stderr), calls)

    def run(self, text: str, mode: str) -> Outcome:
        if text != self.text:
            (self.folder / "program.pavo").write_text(text, encoding="utf-8")
            self.text, self.built = text, None
        if mode == "eval":
            return self.execute([self.pavoc, "eval", "-w", "program.pavo"], self.heap_settings)
        parts = mode.split("+")
        flags = [flag for part in parts for flag in flags_of(part)]
        if self.built != flags:
            self.built = None
            build = self.execute([self.pavoc, *flags, "program.pavo", "-w", "--verify-each",
                                  "--no-cache", "-j1", "-o", "program.exe"], {})
            if build.status != 0:
                return build
            self.built = flags
        if "verify" in parts:
            return VERIFIED
        emulator = ["wine" if "windows" in part else "qemu-" + part.split("-")[0]
                    for part in parts if f"--target={part}" in flags]
        stress = STRESS_SETTINGS if "stress" in parts else {}
        if emulator == ["wine"]:
            start_wine()
        return self.execute(emulator + ["./program.exe"], {**self.settings, **stress})

    def fault(self, text: str, mode: str, expected: Outcome) -> Optional[str]:
        """How the mode departs from `expected`, which is the evaluator's outcome."""
        wanted = VERIFIED if "verify" in mode.split("+") else expected
        actual = self.run(text, mode)
        return None if actual.agrees_with(wanted) else describe(wanted, actual)


def lists_the_same_calls(ours: tuple[bytes, ...], theirs: tuple[bytes, ...]) -> bool:
    """Each may lack tail calls that the other has. But neither end is one, nor can order differ."""
    def shared(calls: tuple[bytes, ...]) -> list[bytes]:
        return [call for call in dict.fromkeys(calls) if call in ours and call in theirs]

    return ours[:1] + ours[-1:] == theirs[:1] + theirs[-1:] and shared(ours) == shared(theirs)


def describe(expected: Outcome, actual: Outcome) -> str:
    lines = [f"status {actual.status}, expected {expected.status}"]
    for name, good, bad in (("stdout", expected.output, actual.output),
                            ("stderr", expected.errors, actual.errors),
                            ("the report", b"".join(expected.calls), b"".join(actual.calls))):
        for wanted, got in zip(good.splitlines() + [b"(end)"], bad.splitlines() + [b"(end)"]):
            if wanted != got:
                lines += [f"{name} has {got[:200]!r}", f"  expected {wanted[:200]!r}"]
                break
    return "\n".join(lines)
