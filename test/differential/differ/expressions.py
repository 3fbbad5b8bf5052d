"""Grows expressions of a wanted type from the grammar.

Every loop of the grammar has a bound, and a function calls only earlier ones. Each expression
knows how often it may run, so programs not only end but end soon.
"""

import itertools
import random
from dataclasses import dataclass, field
from typing import NamedTuple, Optional

from differ.forms import Form, Group, call
from differ.grammar import CLOSURE_REPEATS, Hole, Rule, parse_hole, rule_index
from differ.palette import KINDS, Type, choose_palette

MOST_REPEATS = 200
ATTEMPTS = 12
FAVOURS = (0.2, 1, 1, 4)
STATEMENT = Type("stmt")
Roles = dict[str, Type]
Menu = tuple[list[tuple[Rule, Roles]], list[float]]  # with cumulative weights


@dataclass(frozen=True)
class Variable:
    name: str
    type: Type
    is_mutable: bool = False

    def serves_as(self, wanted: Type) -> bool:
        return self.type == wanted or (self.type.shape, wanted.shape) == ("index", "int")


@dataclass
class Function:
    name: str
    parameters: list[Type]
    result: Type
    repeats: int = 1  # of its innermost loop
    invokes: bool = False


class Scope(NamedTuple):
    function: Function
    variables: tuple[Variable, ...] = ()
    repeats: int = 1
    in_closure: bool = False

    def seeing(self, *variables: Variable) -> "Scope":
        return self._replace(variables=self.variables + variables) if variables else self

    def admits(self, repeats: int, invokes: bool) -> bool:
        return self.repeats * repeats <= MOST_REPEATS and not (invokes and self.in_closure)

    def record(self, repeats: int, invokes: bool) -> None:
        self.function.repeats = max(self.function.repeats, self.repeats * repeats)
        self.function.invokes |= invokes


@dataclass
class Use:
    """One use of a rule."""

    roles: Roles
    scope: Scope
    size: float  # of each hole
    names: dict[str, Form] = field(default_factory=dict)

    def type(self, role: Form) -> Type:
        return self.roles.get(str(role)) or Type(str(role))


class Grower:
    def __init__(self, rng: random.Random, stem: str) -> None:
        self.rng = rng
        self.stem = stem  # of declared names, which differ between the programs of a file
        self.palette = choose_palette(rng)
        self.palette_weights = [1 if each.is_scalar() else 3 for each in self.palette]
        self.sections: list[tuple[str, Roles]] = [("general", {})]
        self.sections += [(each.shape, dict(zip("SXY", (each, *each.parts))))
                          for each in self.palette]
        self.functions: list[Function] = []
        self.named: set[Type] = set()
        self.counter = itertools.count()
        self.favours: dict[int, float] = {}
        self.menus: dict[tuple[str, Type, bool], Menu] = {}

    def weight(self, rule: Rule) -> float:
        # Each program has favourites, which brings together what is rare on average.
        if id(rule) not in self.favours:
            self.favours[id(rule)] = rule.weight * FAVOURS[int(self.rng.random() * len(FAVOURS))]
        return self.favours[id(rule)]

    def menu(self, mode: str, wanted: Type, with_generic: bool) -> Menu:
        if (key := (mode, wanted, with_generic)) not in self.menus:
            choices: list[tuple[Rule, Roles]] = []
            for section, roles in self.sections:
                goals = [role for role, each in roles.items() if each == wanted]
                goals += [wanted.shape] * (not wanted.parts) + ["E"] * with_generic
                choices += [(rule, roles) for goal in goals
                            for rule in rule_index()[section, mode, goal]]
            weights = itertools.accumulate(self.weight(rule) for rule, _ in choices)
            self.menus[key] = choices, list(weights)
        return self.menus[key]

    def declarations(self) -> list[Form]:
        """For the types whose names have been used."""
        scope = Scope(Function("", [], STATEMENT))
        return [self.apply("declare", each, scope, 0) or "nil"
                for each in self.palette if each in self.named]

    def fresh(self, stem: str) -> str:
        return f"{stem}{next(self.counter)}"

    def some_type(self) -> Type:
        return self.rng.choices(self.palette, self.palette_weights)[0]

    def variable(self, wanted: Type, scope: Scope, mutable: bool = False) -> Optional[str]:
        names = [each.name for each in scope.variables
                 if each.serves_as(wanted) and (each.is_mutable or not mutable)]
        return self.rng.choice(names + names[-2:] + names[-1:]) if names else None

    def grow(self, wanted: Type, scope: Scope, size: float) -> Form:
        if wanted == STATEMENT:
            size = max(size, 1)
        if size >= 1 and (form := self.apply("", wanted, scope, size)):
            return form
        if self.rng.random() < 0.85 and (name := self.variable(wanted, scope)):
            return name
        return self.leaf(wanted, scope)

    def leaf(self, wanted: Type, scope: Scope) -> Form:
        return self.apply("leaf", wanted, scope, 0) or "nil"

    def apply(self, mode: str, wanted: Type, scope: Scope, size: float,
              subject: Form = "_") -> Optional[Form]:
        # The rules for any type matter most for collections.
        with_generic = size >= 3 and wanted.shape != "index" and self.rng.random() < (
            0.3 if wanted.is_scalar() else 1)
        choices, weights = self.menu(mode, wanted, with_generic)
        for _ in range(ATTEMPTS if choices else 0):
            rule, roles = self.rng.choices(choices, cum_weights=weights)[0]
            if not scope.admits(rule.repeats, rule.invokes) or rule.holes > 2 * size + 1 > 1:
                continue
            plain = self.some_type()
            roles = {"E": wanted, "U": self.some_type(), **roles,
                     "D": plain if plain.fits_any() else Type("int")}
            use = Use(roles, scope, max(size - 1, 0) / max(rule.holes, 1), {"_": subject})
            if self.find_variables(rule, use):
                scope.record(rule.repeats, rule.invokes)
                return self.fill(rule.template, use)
        return None

    def find_variables(self, rule: Rule, use: Use) -> bool:
        for atom in rule.variables:
            name = self.variable(use.type(atom.lstrip("^!")), use.scope, mutable="!" in atom)
            if name is None:
                return False
            use.names[atom] = name
        return True

    def fill(self, template: Form, use: Use) -> Form:
        if isinstance(template, str):
            return self.fill_atom(template, use)
        head = template.items[0] if template.opener == "(" and template.items else None
        if head == "edit":
            subject = self.fill(template.items[2], use)
            edited = use.type(template.items[1])
            return self.apply("edit", edited, use.scope, max(use.size, 1), subject) or subject
        if head == "call":
            return self.call(use.type(template.items[1]), use.scope, use.size)
        items = template.items[1:] if head == "invoke" else template.items
        return Group(template.opener, tuple(self.fill(item, use) for item in items))

    def fill_atom(self, atom: str, use: Use) -> Form:
        if "|" in atom:
            atom = self.rng.choice(atom.split("|"))
        if atom in use.names:
            return use.names[atom]
        if atom[0] == "?":
            return self.fill_hole(parse_hole(atom), use)
        if atom[0] == "%" and atom[1:].isalpha():
            return use.names.setdefault(atom, self.fresh(atom[1:]))
        if atom[0] == "&" and atom[1:]:
            return f":type{self.palette.index(use.type(atom[1:]))}"
        if atom[0] == "=" and atom[1:]:
            return ":" + KINDS.get(use.type(atom[1:]).shape, "any")
        if atom.startswith("<S>"):
            self.named.add(use.type("S"))
            return f"{self.stem}{self.palette.index(use.type('S'))}{atom[3:]}"
        return atom

    def fill_hole(self, hole: Hole, use: Use) -> Form:
        scope = use.scope.seeing(*(
            Variable(str(self.fill_atom("%" + name.lstrip("!"), use)), use.type(role), "!" in name)
            for name, role in hole.sees))
        if hole.is_closure:
            scope = Scope(Function("", [], STATEMENT), scope.variables,
                          MOST_REPEATS // CLOSURE_REPEATS, in_closure=True)
        if hole.repeats > 1:
            scope = scope._replace(repeats=scope.repeats * hole.repeats)
        wanted = use.type(hole.type)
        if wanted == STATEMENT and use.size < 0.5:
            return self.leaf(wanted, scope)
        return self.grow(wanted, scope, use.size * self.rng.uniform(0.5, 1.5))

    def call(self, wanted: Type, scope: Scope, size: float) -> Form:
        callees = [each for each in self.functions if wanted in (each.result, STATEMENT)
                   and scope.admits(each.repeats, each.invokes)]
        if not callees:
            return self.grow(wanted, scope, size)
        return self.call_of(self.rng.choice(callees), scope, size)

    def call_of(self, callee: Function, scope: Scope, size: float) -> Form:
        scope.record(callee.repeats, callee.invokes)
        arguments = [self.grow(each, scope, size / 4) for each in callee.parameters]
        style = self.rng.random()
        if style < 0.05:
            return call("fun-apply", callee.name, Group("[", tuple(arguments)))
        return call(call("hide", callee.name) if style < 0.1 else callee.name, *arguments)
