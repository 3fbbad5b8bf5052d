"""Teaches lit to test Pavo programs, on the host or under emulation.

Substitutions:
    %pavoc        the compiler
    %pavo-run     compiles for the chosen target and runs there
    %pavo-eval    runs in the evaluator
    %pavo-build   compiles for the chosen target
    %pavo-exec    runs what %pavo-build made
Parameters: `target` (a triple), `output` (a folder for %t), `llvm_tools` (where FileCheck is),
`flags` (more flags for %pavo-run and %pavo-build).
Features: `native` or `emulated`, `target=TRIPLE`, and `has-TRIPLE` for each installed target.
"""

import functools
import os
import pathlib
import re
import shlex
import subprocess
from typing import Any, Iterator

import lit.formats
import lit.TestRunner

PAVOC = str(pathlib.Path(__file__).resolve().parents[3] / "bin/pavoc")


class PavoTest(lit.formats.ShTest):
    """Shell tests whose paths may hold any character."""

    def __init__(self, only_runs_programs: bool) -> None:
        super().__init__(execute_external=True)
        self.only_runs_programs = only_runs_programs

    def getTestsInDirectory(self, *arguments: Any) -> Iterator[Any]:
        """May leave out the tests that run nothing on the target."""
        for test in super().getTestsInDirectory(*arguments):
            if not self.only_runs_programs or runs_program(test):
                yield test

    def execute(self, test: Any, lit_config: Any) -> Any:
        if any(re.match("target=.*windows", name) for name in test.config.available_features):
            keep_wine_running(tuple(test.config.environment.items()))
        source = test.getSourcePath()
        paths = {
            "%s": source,
            "%S": os.path.dirname(source),
            "%t": lit.TestRunner.getTempPaths(test)[1] + ".tmp",
        }
        quoted = [(f'"{name}"|{name}', quote(path)) for name, path in paths.items()]
        # A project's own substitutions may use these, and so go first.
        substitutions = test.config.substitutions + quoted
        return lit.TestRunner.executeShTest(test, lit_config, True, substitutions)


@functools.cache
def keep_wine_running(environment: tuple[tuple[str, str], ...]) -> "subprocess.Popen[bytes]":
    """Wine takes seconds to start, and stops when its last program has. This one lasts as long as
    our process. It also keeps Wine's services from holding the pipes of whichever test is first."""
    shell = subprocess.Popen(["wine", "cmd"], env=dict(environment), stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert shell.stdout is not None
    shell.stdout.readline()
    return shell


def runs_program(test: Any) -> bool:
    """Itself, or through one of its project's own substitutions."""
    text = pathlib.Path(test.getSourcePath()).read_text(errors="replace")
    used = [body for name, body in test.config.substitutions if re.search(name, text)]
    return any(re.search("%pavo-(run|exec)", part) for part in (text, *used))


def quote(*words: str) -> str:
    """Shell words, as the replacement text of a regular expression."""
    return shlex.join(words).replace("\\", "\\\\")


def ask_pavoc(lit_config: Any, *arguments: str) -> str:
    done = subprocess.run([PAVOC, *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        lit_config.fatal(done.stderr.strip())
    return done.stdout.strip()


def emulator_for(target: str, config: Any) -> list[str]:
    if "windows" not in target:
        return ["qemu-" + target.split("-")[0]]
    config.environment.update(WINEDEBUG="-all", WINEDLLOVERRIDES="mscoree,mshtml=", LANG="C.UTF-8")
    config.environment.update({name: os.environ[name] for name in ("WINEPREFIX", "HOME")
                               if name in os.environ})
    return [str(pathlib.Path(__file__).with_name("run-in-wine"))]


def configure(config: Any, lit_config: Any) -> None:
    host = ask_pavoc(lit_config, "--print-target")
    target = ask_pavoc(
        lit_config, "--print-target", "--target", lit_config.params.get("target", host)
    )
    emulated = target != host

    config.test_format = PavoTest(emulated)
    config.suffixes = {".pavo", ".test"}
    config.excludes = {"Inputs", "Output"}
    if output := lit_config.params.get("output"):
        config.test_exec_root = os.path.join(output, target)
    if tools := lit_config.params.get("llvm_tools"):
        config.environment["PATH"] = tools + os.pathsep + config.environment["PATH"]

    config.available_features |= {"emulated" if emulated else "native", f"target={target}"}
    for line in ask_pavoc(lit_config, "--print-targets").splitlines():
        triple, state = line.split()[:2]
        if state == "installed":
            config.available_features.add(f"has-{triple}")

    flags = [f"--target={target}", *shlex.split(lit_config.params.get("flags", ""))]
    config.substitutions += [
        ("%pavo-run", quote(PAVOC, "run", *flags)),
        ("%pavo-eval", quote(PAVOC, "eval")),
        ("%pavo-build", quote(PAVOC, *flags)),
        ("%pavo-exec", quote(*emulator_for(target, config)) if emulated else "env"),
        ("%pavoc", quote(PAVOC)),
    ]
