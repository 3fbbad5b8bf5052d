"""The few types that one program uses. With few, its variables often meet and alias."""

import random
from dataclasses import dataclass
from typing import Iterator

SCALARS = ("int", "int", "int", "float", "float", "bool", "char", "keyword", "any")
KEYS = ("int", "int", "keyword", "string", "any")
TEXTS = ("string", "bytes")
SHAPES = ("array",) * 5 + ("map", "map", "tuple", "tuple", "record", "record", "set", "cell",
                           "function", "application", "string", "bytes", "opaque")
DEEPEST = 3


@dataclass(frozen=True)
class Type:
    """What the generator means an expression to give. `shape` names a section of the grammar."""

    shape: str
    parts: tuple["Type", ...] = ()

    def within(self) -> Iterator["Type"]:
        yield self
        for part in self.parts:
            yield from part.within()

    def is_scalar(self) -> bool:
        return not self.parts and self.shape not in TEXTS

    def fits_any(self) -> bool:
        """A value that could hold an `any` might come to hold itself twice, and so explode."""
        return all(part.shape != "any" for part in self.within())


def random_type(rng: random.Random, depth: int) -> Type:
    if depth == 0:
        return Type(rng.choice(SCALARS))

    def part() -> Type:
        return random_type(rng, rng.choice((depth - 1, depth - 1, 0)))

    shape = rng.choice(SHAPES)
    if shape in TEXTS:
        return Type(shape)
    if shape == "set":
        return Type(shape, (Type(rng.choice(KEYS)),))
    if shape == "map":
        return Type(shape, (Type(rng.choice(KEYS)), part()))
    if shape in ("tuple", "record", "function"):
        return Type(shape, (part(), part()))
    return Type(shape, (part(),))


def choose_palette(rng: random.Random) -> list[Type]:
    roots = [random_type(rng, rng.randint(1, DEEPEST)) for _ in range(rng.randint(1, 2))]
    roots.append(Type(rng.choice(("int", "float"))))
    return list(dict.fromkeys(part for root in roots for part in root.within()))
