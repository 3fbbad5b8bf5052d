"""Just enough of Pavo's syntax to hold a program as a tree, and to print it again."""

import re
from dataclasses import dataclass
from typing import Iterator, Union

CLOSERS = {"(": ")", "[": "]", "{": "}", "@{": "}", "@[": "]", "`(": ")", "$(": ")"}
TOKEN = re.compile(r"""#.*|"(?:\\.|[^"\\])*"|'(?:\\[^']*|.)'|[@`$]?[(\[{]|[)\]}]|[^\s()\[\]{}]+""")
WIDTH = 100


@dataclass(frozen=True)
class Group:
    opener: str
    items: tuple["Form", ...]


Form = Union[str, Group]


def call(*items: Form) -> Group:
    return Group("(", items)


def parse(text: str) -> list[Form]:
    stack: list[tuple[str, list[Form]]] = [("", [])]
    for token in TOKEN.findall(text):
        if token in CLOSERS:
            stack.append((token, []))
        elif token in CLOSERS.values():
            opener, items = stack.pop()
            if CLOSERS.get(opener) != token:
                raise ValueError(f"unbalanced brackets in {text}")
            stack[-1][1].append(Group(opener, tuple(items)))
        elif not token.startswith("#"):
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
    return form.opener + " ".join(map(flat, form.items)) + CLOSERS[form.opener]


def pretty(form: Form, indent: int = 0) -> str:
    line = flat(form)
    if isinstance(form, str) or indent + len(line) <= WIDTH:
        return line
    separator = "\n" + " " * (indent + 2)
    inside = separator.join(pretty(item, indent + 2) for item in form.items)
    return form.opener + inside + CLOSERS[form.opener]


def source(forms: list[Form]) -> str:
    return "".join(pretty(form) + "\n" for form in forms)
