"""A program is some variables, some functions, and statements that use them.

Each statement is an `attempt`, which reports a throw and goes on. But code that no handler
surrounds is compiled differently, so `expose` unwraps the attempts that turned out not to throw.
At the top level it also turns their local variables and functions into toplevel definitions.
"""

import functools
import pathlib
import random
import re
from typing import Callable

from differ.expressions import STATEMENT, Function, Grower, Scope, Variable
from differ.forms import Form, Group, call, head, parse

HELPERS = pathlib.Path(__file__).resolve().parents[1] / "Inputs/helpers.pavo"


class Writer:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.rng = random.Random(seed)
        self.grower = Grower(self.rng, f"t{seed}x")

    def define(self, scope: Scope, body: list[Form]) -> Scope:
        variable = Variable(self.grower.fresh("v"), self.grower.some_type(),
                            is_mutable=self.rng.random() < 0.7)
        marks = [":mut"] if variable.is_mutable else []
        body.append(call("def", *marks, variable.name, self.grower.grow(variable.type, scope, 0)))
        return scope.seeing(variable)

    def function(self, outer: Scope) -> Form:
        grower, rng = self.grower, self.rng
        parameters = [Variable(grower.fresh("p"), grower.some_type(), rng.random() < 0.3)
                      for _ in range(rng.choice((1, 1, 2, 2, 3, 6)))]
        function = Function(grower.fresh("f"), [each.type for each in parameters],
                            rng.choice((parameters[0].type, grower.some_type())))
        scope = Scope(function, outer.variables).seeing(*parameters)
        body: list[Form] = []
        for _ in range(rng.randint(0, 3)):
            if rng.random() < 0.3:
                scope = self.define(scope, body)
            body.append(grower.grow(STATEMENT, scope, rng.choice((2, 5, 12))))
        body.append(grower.grow(function.result, scope, rng.choice((0, 3, 8))))
        grower.functions.append(function)
        binders: list[Form] = [call(":mut", each.name) if each.is_mutable else each.name
                               for each in parameters]
        return call("defn", function.name, Group("[", tuple(binders)), *body)

    def attempt(self, statement: Form) -> Form:
        return call("attempt", self.grower.fresh(f":s{self.seed}-"), statement)

    def statement(self, scope: Scope) -> Form:
        if self.rng.random() < 0.55:
            return self.attempt(self.grower.grow(STATEMENT, scope, 8))
        # The optimiser treats the toplevel as a function only in a loop.
        counter = self.grower.fresh("i")
        inside = Scope(scope.function, scope.variables, repeats=3)
        return call("for-range", counter, "0", "three",
                    self.attempt(self.grower.grow(STATEMENT, inside, 8)))

    def calls(self, function: Function, scope: Scope) -> Form:
        result = self.grower.call_of(function, scope, 4)
        target = self.grower.variable(function.result, scope, mutable=True)
        if target and self.rng.random() < 0.5:
            return self.attempt(call("do", call("set!", target, result), call("println", target)))
        return self.attempt(call("println", result))

    def program(self, size: int) -> list[Form]:
        body: list[Form] = []
        scope = Scope(Function("", [], STATEMENT))
        for _ in range(self.rng.randint(1, 3)):
            scope = self.define(scope, body)
        for _ in range(self.rng.randint(1, size)):
            body.append(self.function(scope))
            body.append(self.calls(self.grower.functions[-1], scope))
        for _ in range(sum(self.rng.random() < 0.35 for _ in range(size))):
            body.append(self.statement(scope))
        body.append(self.calls(self.grower.functions[-1], scope))
        body += [call("println", each.name) for each in scope.variables if self.rng.random() < 0.8]
        return [*self.grower.declarations(), call("println", f'"seed {self.seed}"'), *body]


@functools.cache
def helpers() -> list[Form]:
    return parse(HELPERS.read_text(encoding="utf-8"))


def generate(seeds: range, size: int) -> list[Form]:
    """One file with the program of each seed in turn. Later definitions shadow earlier ones."""
    return helpers() + [form for seed in seeds for form in Writer(seed).program(size)]


def expose(forms: list[Form], output: bytes) -> list[Form]:
    """Given what `forms` printed. The very last attempt is unwrapped even if it throws."""
    thrown = {label.decode() for label in re.findall(rb"^threw (:\S+)", output, re.MULTILINE)}
    last = max(index for index, form in enumerate(forms) if is_attempt(form))

    def unwrap(form: Form, always: bool) -> Form:
        if isinstance(form, str):
            return form
        if is_attempt(form):
            return form.items[2] if always or form.items[1] not in thrown else form
        if head(form) != "for-range":
            return form
        return Group(form.opener, tuple(unwrap(item, always) for item in form.items))

    return [part for index, form in enumerate(forms)
            for part in (hoist(unwrap(form, index == last), lambda value: value)
                         if is_attempt(form) and index % 3 else [unwrap(form, index == last)])]


def hoist(form: Form, finish: Callable[[Form], Form]) -> list[Form]:
    """Toplevel forms that do what `finish(form)` does. All names are new, so none is captured."""
    name, items = head(form), form.items if isinstance(form, Group) else ()
    if (name, len(items)) in (("println", 2), ("set!", 3)):
        return hoist(items[-1], lambda value: finish(call(*items[:-1], value)))
    if name == "let":
        start = 4 if items[1] == ":mut" else 3
        definitions, body = [call("def", *items[1:start])], items[start:]
    elif name == "letfn":
        definitions = [call("defn", *each.items) for each in items[1:-1] if isinstance(each, Group)]
        body = items[-1:]
    elif name == "do":
        definitions, body = [], items[1:]
    else:
        return [finish(form)]
    earlier = [part for each in body[:-1] for part in hoist(each, lambda value: value)]
    return [*definitions, *earlier, *hoist(body[-1], finish)]


def is_attempt(form: Form) -> bool:
    return head(form) == "attempt"
