"""Finds the expressions of a program, and the variables that each sees, without expanding it."""

import re
from typing import Iterator, NamedTuple, Sequence

from differ.forms import Form, Group, head

Path = tuple[int, ...]
NAME = re.compile(r"(?!(nil|true|false)$)[a-zA-Z][\w!*+?.%<>=/-]*")
# Not every operand of these is an expression.
UNREAD = re.compile(r":.*|sf-.*|(\w+/)?(def.*|the|is\?)|import|export|provide|quasiquote"
                    r"|compiler-cond|as->|->>?")
# How many items come before the body, and which of them is a pattern.
BINDERS = {"let": (3, 1), "for": (3, 1), "for-range": (4, 1), "when": (2, 0), "unless": (2, 0),
           "while": (2, 0), "do": (1, 0)}


class Binding(NamedTuple):
    name: str
    is_mutable: bool = False


Scope = tuple[Binding, ...]


class Site(NamedTuple):
    path: Path
    form: Form
    variables: Scope


def bind(scope: Scope, pattern: Form, is_mutable: bool = False) -> Scope:
    if isinstance(pattern, str):
        if not NAME.fullmatch(pattern):
            return scope
        return (*(each for each in scope if each.name != pattern), Binding(pattern, is_mutable))
    parts = {"[": pattern.items, "{": pattern.items[1::2], "(": pattern.items[1:]}
    for part in parts.get(pattern.opener, ())[:1 if head(pattern) == ":guard" else None]:
        scope = bind(scope, part, head(pattern) == ":mut")
    return scope


def items_of(form: Form) -> Sequence[Form]:
    return form.items if isinstance(form, Group) else ()


class Finder:
    def __init__(self, macros: set[Form]) -> None:
        self.macros = macros

    def body(self, items: Sequence[Form], start: int, path: Path, scope: Scope) -> Iterator[Site]:
        for index, form in list(enumerate(items))[start:]:
            parts, here = items_of(form), (*path, index)
            if head(form) == "def" and len(parts) > 2:
                yield from self.expression(parts[-1], (*here, len(parts) - 1), scope)
                scope = bind(scope, parts[-2], parts[1] == ":mut")
            elif head(form) == "defn":
                yield from self.function(parts, here, scope)
            else:
                yield from self.expression(form, here, scope)

    def function(self, items: Sequence[Form], path: Path, scope: Scope) -> Iterator[Site]:
        for index, item in enumerate(items):
            if isinstance(item, Group) and item.opener == "[":
                yield from self.body(items, index + 1, path, bind(scope, item))
                return

    def expression(self, form: Form, path: Path, scope: Scope) -> Iterator[Site]:
        name, items = head(form), items_of(form)
        if isinstance(form, str):
            if any(each.name == form for each in scope):
                yield Site(path, form, scope)
        elif not (UNREAD.fullmatch(name) or name in self.macros or name == "progn"):
            yield Site(path, form, scope)
            if form.opener in ("(", "["):
                yield from self.inside(name, items, path, scope)

    def inside(self, name: str, items: Sequence[Form], path: Path, scope: Scope) -> Iterator[Site]:
        def operand(index: int, seen: Scope = scope) -> Iterator[Site]:
            return self.expression(items[index], (*path, index), seen)

        if name in BINDERS and len(items) >= BINDERS[name][0]:
            start, pattern = BINDERS[name]
            is_mutable = name == "let" and items[1] == ":mut"
            start, pattern = start + is_mutable, pattern + is_mutable
            for index in range(pattern + 1, start):
                yield from operand(index)
            inner = bind(scope, items[pattern], is_mutable) if pattern else scope
            yield from self.body(items, start, path, inner)
        elif name == "fn":
            yield from self.function(items, path, scope)
        elif name == "letfn":
            for index in range(1, len(items) - 1):
                yield from self.function(items_of(items[index]), (*path, index), scope)
            yield from operand(len(items) - 1)
        elif name == "loop" and len(items) > 2:
            yield from self.body(items, 3, path,
                                 bind(scope, Group("[", tuple(items_of(items[2])[::2]))))
        elif name in ("case", "try") and len(items) > 1:
            yield from operand(1)
            for index in range(3, len(items), 2):
                yield from operand(index, bind(scope, items[index - 1]))
        elif name in ("cond", "match", "types/match"):
            for index in range(1 if name == "cond" else 2, len(items)):
                clause = items_of(items[index])
                inner = scope if name == "cond" else bind(scope, clause[0])
                yield from self.body(clause, 1, (*path, index), inner)
        else:
            for index in range(2 if name == "set!" else 1 if name else 0, len(items)):
                yield from operand(index)


def find_sites(program: list[Form]) -> Iterator[Site]:
    macros = {items_of(form)[1] for form in program if head(form) == "defmacro"}
    return Finder(macros).body(program, 0, (), ())
