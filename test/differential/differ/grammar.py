"""Reads grammar/*.rules. A line `[SHAPE]` opens a section, and a rule is `GOAL WEIGHT TEMPLATE`.

A goal is a type to give, `leaf:TYPE` for a small expression that cannot throw, or `edit:TYPE` for
a changed version of the expression `_`. In a section for a shape, S is a type of that shape, and X
and Y are its parts; `declare:S` gives the toplevel definitions that go with S. Anywhere, E is
whatever type is wanted, U one of the palette, and D one that an `any` may hold. `stmt` is the type
of what is run for its effect. In a template:

    ?T            an expression of type T
    ?T*4          one that may run four times
    ?T/a:X/!b:Y   one that sees %a of type X, and the mutable %b
    ?T*fn         the body of a function value. It calls none, so that every program ends
    %a            a new name
    ^T  ^!T       a variable in scope, a mutable one; the same one throughout the template
    &T            a keyword that stands for the type
    =T            what `typeof` gives for the type, or :any
    <S>-get       a name that `declare:S` defines
    a|b|c         one of these
    (edit T e)    an edit of e
    (call T)      a call of an earlier function of the program
    (invoke e…)   a call of a function value
"""

import functools
import pathlib
import re
from collections import defaultdict
from dataclasses import dataclass

from differ import builtins, forms

FOLDER = pathlib.Path(__file__).resolve().parents[1] / "grammar"
CLOSURE_REPEATS = 4


@dataclass(frozen=True)
class Hole:
    type: str
    repeats: int
    is_closure: bool
    sees: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Rule:
    section: str
    mode: str  # "", "leaf", "edit" or "declare"
    goal: str
    weight: float
    template: forms.Form
    variables: tuple[str, ...]
    holes: int
    repeats: int
    invokes: bool


@functools.cache
def parse_hole(atom: str) -> Hole:
    head, *bindings = atom[1:].split("/")
    name, _, count = head.partition("*")
    sees = tuple((local, role) for local, role in (each.split(":") for each in bindings))
    return Hole(name, int(count) if count.isdigit() else 1, count == "fn", sees)


def parse_rule(section: str, text: str) -> Rule:
    goal, weight, template = forms.parse(text)
    mode, _, name = str(goal).rpartition(":")
    atoms = list(forms.atoms(template))
    holes = [parse_hole(atom.split("|")[0]) for atom in atoms if atom.startswith("?")]
    invokes = "invoke" in atoms
    return Rule(
        section, mode, name, float(str(weight)), template,
        variables=tuple(dict.fromkeys(atom for atom in atoms if atom.startswith("^"))),
        holes=sum(hole.type != "index" for hole in holes) + atoms.count("edit"),
        repeats=max([CLOSURE_REPEATS if invokes else 1] + [hole.repeats for hole in holes]),
        invokes=invokes,
    )


@functools.cache
def load_rules() -> list[Rule]:
    rules = [parse_rule("general", "leaf:" + text) for text in builtins.rules()]
    for path in sorted(FOLDER.glob("*.rules")):
        section = ""
        # An indented line continues the one before.
        for entry in re.split(r"\n(?=\S)", path.read_text(encoding="utf-8")):
            if entry.startswith("["):
                section = entry.strip()[1:-1]
            elif not entry.startswith("#"):
                rules.append(parse_rule(section, entry))
    return rules


@functools.cache
def rule_index() -> dict[tuple[str, str, str], list[Rule]]:
    """By section, mode and goal."""
    index = defaultdict(list)
    for rule in load_rules():
        index[rule.section, rule.mode, rule.goal].append(rule)
    return index
