"""The few types that one program uses. With few, its variables often meet and alias."""

import random
from typing import Iterator, NamedTuple

SCALARS = ("int", "int", "int", "float", "float", "bool", "char", "keyword", "any")
KEYS = ("int", "int", "int", "keyword", "string", "string", "any")
TEXTS = ("string", "bytes")
SHAPES = ("array",) * 5 + ("map", "map", "tuple", "tuple", "record", "record", "set", "cell",
                           "function", "application", "string", "bytes", "opaque",
                           "record", "named", "flat", "struct", "union", "maybe")
PAIRS = ("tuple", "record", "function", "flat", "struct", "union")
# What `typeof` gives, for the shapes that have one answer.
KINDS = {"tuple": "array", "record": "map",
         **{name: name for name in ("int", "float", "bool", "char", "keyword", "string", "bytes",
                                    "array", "application", "set", "map", "function")}}
DEEPEST = 3


class Type(NamedTuple):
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


def random_key(rng: random.Random, depth: int = 2) -> Type:
    if depth == 0 or rng.random() < 0.6:
        return Type(rng.choice(KEYS))
    shape = rng.choice(("tuple", "tuple", "tuple", "array", "record", "set", "flat", "struct"))
    return Type(shape, tuple(random_key(rng, depth - 1) for _ in range(1 + (shape in PAIRS))))


def random_type(rng: random.Random, depth: int) -> Type:
    if depth == 0:
        return Type(rng.choice(SCALARS))

    def part() -> Type:
        return random_type(rng, rng.choice((depth - 1, depth - 1, 0)))

    shape = rng.choice(SHAPES)
    if shape in TEXTS:
        return Type(shape)
    if shape == "set":
        return Type(shape, (random_key(rng),))
    if shape == "map":
        return Type(shape, (random_key(rng), part()))
    if shape in PAIRS:
        return Type(shape, (part(), part()))
    return Type(shape, (part(),))


def choose_palette(rng: random.Random) -> list[Type]:
    roots = [random_type(rng, rng.randint(1, DEEPEST)) for _ in range(rng.randint(1, 2))]
    roots.append(Type(rng.choice(("int", "float"))))
    return list(dict.fromkeys(part for root in roots for part in root.within()))
