"""Just enough of Pavo's syntax to hold a program as a tree, and to print it again."""

import re
from dataclasses import dataclass
from typing import Iterator, Union

CLOSERS = {"(": ")", "[": "]", "{": "}"}
TOKEN = re.compile(r"""
    \#[^\n]*
  | (@+)".*?"\1                                 # a raw string
  | [@`$~]* (?: "(?:\\.|[^"\\])*" | '(?:\\\{\w*\}|\\.|.)' | [(\[{] )
  | [)\]}]
  | [^\s,\#()\[\]{}]+""", re.VERBOSE | re.DOTALL)
WIDTH = 100


@dataclass(frozen=True)
class Group:
    opener: str  # a bracket, after any shorthands
    items: tuple["Form", ...]


Form = Union[str, Group]


def call(*items: Form) -> Group:
    return Group("(", items)


def head(form: Form) -> str:
    """The name that an application starts with, or else nothing."""
    if isinstance(form, Group) and form.opener == "(" and form.items:
        return form.items[0] if isinstance(form.items[0], str) else ""
    return ""


def parse(text: str) -> list[Form]:
    stack: list[tuple[str, list[Form]]] = [("", [])]
    for token in (match[0] for match in TOKEN.finditer(text)):
        if token[0] == "#":
            continue
        if token[-1] in CLOSERS:
            stack.append((token, []))
        elif token in CLOSERS.values():
            opener, items = stack.pop()
            if CLOSERS.get(opener[-1:]) != token:
                raise ValueError(f"unbalanced brackets in {text}")
            stack[-1][1].append(Group(opener, tuple(items)))
        else:
            stack[-1][1].append(token)
    if len(stack) != 1:
        raise ValueError(f"unbalanced brackets in {text}")
    return stack[0][1]


def atoms(form: Form) -> Iterator[str]:
    if isinstance(form, str):
        yield form
    else:
        for item in form.items:
            yield from atoms(item)


def flat(form: Form) -> str:
    if isinstance(form, str):
        return form
    return form.opener + " ".join(map(flat, form.items)) + CLOSERS[form.opener[-1]]


def room_after(form: Form, room: int) -> int:
    """Negative if it does not fit, which for a large form is soon known."""
    if isinstance(form, str):
        return room - len(form)
    room -= len(form.opener) + max(len(form.items), 1)
    for item in form.items:
        if room < 0:
            break
        room = room_after(item, room)
    return room


def pretty(form: Form, indent: int = 0) -> str:
    if isinstance(form, str) or room_after(form, WIDTH - indent) >= 0:
        return flat(form)
    separator = "\n" + " " * (indent + 2)
    inside = separator.join(pretty(item, indent + 2) for item in form.items)
    return form.opener + inside + CLOSERS[form.opener[-1]]


def source(forms: list[Form]) -> str:
    return "".join(pretty(form) + "\n" for form in forms)
