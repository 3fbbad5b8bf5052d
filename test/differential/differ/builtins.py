"""Makes a rule for each builtin, so that what its line of the table claims is put to the test."""

import ast
import pathlib
import subprocess
from typing import Iterator

TABLE = pathlib.Path(__file__).resolve().parents[3] / "runtime/builtins/builtins.def"
FITTING_PER_WRONG = 9
UNSUITABLE_TRAITS = {"External", "Constant", "NeedsSite"}
UNSUITABLE_GROUPS = {"internal", "code"}


def entries() -> Iterator[tuple[str, list[str]]]:
    """The name and the parameters of each builtin that gives the same result wherever it runs."""
    columns = "PAVO_BUILTIN(id, name, signature, result, traits, group, ...)"
    row = "(name, signature, result, #traits, group),"
    table = subprocess.run(["cpp", "-P", f"-D{columns}={row}", str(TABLE)],
                           capture_output=True, text=True, check=True).stdout
    for name, signature, result, traits, group in ast.literal_eval(f"[{table}]"):
        if not (UNSUITABLE_TRAITS & set(traits.split()) or group in UNSUITABLE_GROUPS
                or result == "never"):
            yield name, signature.split(", ") if signature else []


def holes(parameter: str) -> list[list[str]]:
    """Each way to pass it: a list of as many holes as there are arguments."""
    name, _, declared = parameter.partition(": ")
    kinds = declared.split()[-1] if declared else "any"
    if name in ("index", "start", "end", "offset"):
        kinds = "index"
    elif name == "re":
        kinds = "pattern"
    fitting = [f"?some-{kind}" for kind in kinds.split("|")]
    hole = "|".join(fitting * FITTING_PER_WRONG + ["?some-any"])
    if name.endswith("..."):
        return [[], [hole], [hole, hole]]
    return [[], [hole]] if name.endswith("?") else [[hole]]


def rules() -> Iterator[str]:
    """For the goal `builtin`. grammar/builtins.rules has the samples, and Inputs/ has `probe`."""
    for name, parameters in entries():
        calls: list[list[str]] = [[]]
        for parameter in parameters:
            calls = [earlier + way for earlier in calls for way in holes(parameter)]
        for arguments in calls:
            kept = "|".join(map(str, range(len(arguments) + 1)))
            yield f"builtin {1 / len(calls)} (probe {kept} {name} {' '.join(arguments)})"
