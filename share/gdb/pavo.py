"""Teaches gdb about Pavo: `gdb -x share/pavo/gdb/pavo.py PROGRAM`.

Values print as `repr` writes them, and `bt` leaves out the frames that are not the program's own.
This only reads memory, so it works on a core file and for any target. The layout of a value is set
out in runtime/value/value.h.
"""

import enum
import itertools
import pathlib
import struct
from typing import Any, Iterable, Iterator, NamedTuple, Optional, Union

import gdb

Kind = enum.IntEnum("Kind", start=0, names=(
    "NIL FALSE TRUE INT FLOAT KEYWORD IDENTIFIER SYMBOL CHAR STRING BYTES ARRAY APPLICATION SET "
    "MAP FUNCTION CELL OPAQUE VALUE_OPAQUE UNAVAILABLE"))
Layout = enum.IntEnum("Layout", start=0, names="VALUES INTS FLOATS BOOLS OCTETS UTF8 KEYWORDS TREE")
RECORD_LAYOUT = Layout.FLOATS  # of a map; see runtime/collections/record.h
POINTER_LAYOUT = Layout.OCTETS  # of an opaque; see runtime/value/identity.h
ABBREVIATED_LAYOUT = Layout.BOOLS  # of a set or map; see runtime/collections/abbreviation.h
INT_BITS = {2: 24, 3: 12, 4: 4, 5: 4, 6: 8, 7: 12, 8: 16, 9: 20, 10: 24, 11: 32, 12: 44}  # by token
FIRST_NATURAL_TOKEN = 5
OPEN_TOKEN = 14

WORD_BYTES = 8
BRANCH_HEADER_WORDS = 4
RADIX_SPAN, RADIX_FLAGS, RADIX_LEAF, RADIX_FAN_OUT = 2, 3, 32, 16
LONGEST_NAME = 255
DEEPEST = 50
BRACKETS = {Kind.BYTES: ("@[", "]"), Kind.ARRAY: ("[", "]"), Kind.APPLICATION: ("(", ")"),
            Kind.SET: ("@{", "}"), Kind.MAP: ("{", "}")}
PACKED_KINDS = {Layout.INTS: Kind.INT, Layout.FLOATS: Kind.FLOAT, Layout.KEYWORDS: Kind.KEYWORD}
ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"}


class Value(NamedTuple):
    tag: int
    payload: int

    @property
    def kind(self) -> Kind:
        return Kind(self.tag & 0x1f)

    @property
    def layout(self) -> Layout:
        return Layout(self.tag >> 5 & 7)

    @property
    def room(self) -> int:
        return self.tag >> 16 & 0xffff

    @property
    def length(self) -> int:
        return self.tag >> 32


class Abbreviated(NamedTuple):
    """A key of which a leaf holds only the abbreviation."""
    word: int


def octets_at(address: int, count: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(address, count)) if count else b""


def number_at(address: int, size: int) -> int:
    number = gdb.selected_inferior().architecture().integer_type(8 * size, False)
    return int(gdb.Value(octets_at(address, size), number))


def word_at(address: int, index: int) -> int:
    return number_at(address + index * WORD_BYTES, WORD_BYTES)


def value_at(address: int, index: int) -> Value:
    return Value(word_at(address, 2 * index), word_at(address, 2 * index + 1))


def name_at(address: int) -> str:
    return octets_at(address + 2 * WORD_BYTES, min(word_at(address, 1), LONGEST_NAME)).decode()


def radix_child(tree: Value, slot: int) -> Value:
    """See runtime/collections/radix.h."""
    height, layout = octets_at(tree.payload + WORD_BYTES + 4, 2)
    link = word_at(tree.payload, BRANCH_HEADER_WORDS + slot)
    if height > 1 and not link & RADIX_SPAN:
        return Value(tree.kind | Layout.TREE << 5, link & ~RADIX_FLAGS)
    full = RADIX_LEAF * RADIX_FAN_OUT ** (height - 1)
    count = min(full, word_at(tree.payload, 0) - slot * full)
    return Value(tree.kind | layout << 5 | count << 32, link & ~RADIX_FLAGS)


def leaves_of(collection: Value) -> Iterator[Value]:
    if collection.layout != Layout.TREE:
        yield collection
        return
    is_radix = number_at(collection.payload + WORD_BYTES + 6, 2) == 0
    children = collection.payload + BRANCH_HEADER_WORDS * WORD_BYTES
    for slot in range(number_at(collection.payload + WORD_BYTES, 4)):
        child = radix_child(collection, slot) if is_radix else value_at(children, slot)
        yield from leaves_of(child)


def item_of(leaf: Value, index: int) -> Value:
    if leaf.layout == Layout.VALUES:
        return value_at(leaf.payload, index)
    if leaf.layout in PACKED_KINDS:
        return Value(PACKED_KINDS[leaf.layout], word_at(leaf.payload, index))
    octet = octets_at(leaf.payload + index, 1)[0]
    return Value(Kind.FALSE + octet, 0) if leaf.layout == Layout.BOOLS else Value(Kind.INT, octet)


def fields_of(record: Value) -> Iterator[Value]:
    shapes = word_at(int(gdb.parse_and_eval("(unsigned long long) &pavo_shapes")), 0)
    for index in range(record.length):
        yield Value(Kind.KEYWORD, word_at(word_at(shapes, record.room), index))
        yield value_at(record.payload, index)


def type_name_of(opaque: Value) -> str:
    """See runtime/value/identity.h for this and the next."""
    if opaque.layout == POINTER_LAYOUT:
        return "pointer"
    if opaque.room == 0:
        return name_at(word_at(word_at(opaque.payload, 2), 2))
    types = word_at(int(gdb.parse_and_eval("(unsigned long long) &pavo_numbered_types")), 0)
    return name_at(word_at(word_at(types, opaque.room), 2))


def content_of(opaque: Value) -> Value:
    if opaque.layout == POINTER_LAYOUT:
        displacement = opaque.length - (opaque.length >> 31 << 32)
        return Value(Kind.INT, (opaque.payload + displacement) % 2**64)
    if opaque.length == 0:
        return value_at(opaque.payload, 0)
    return Value(opaque.tag - Kind.VALUE_OPAQUE + Kind.ARRAY, opaque.payload)


def items_of(collection: Value) -> Iterator[Union[Value, Abbreviated]]:
    """A map's keys and values alternate."""
    for leaf in leaves_of(collection):
        if collection.kind == Kind.MAP and leaf.layout == RECORD_LAYOUT:
            yield from fields_of(leaf)
            continue
        key_bytes = WORD_BYTES * (3 if leaf.layout == Layout.VALUES else 1)
        is_abbreviated = collection.kind >= Kind.SET and leaf.layout == ABBREVIATED_LAYOUT
        for index in range(leaf.length):
            yield (Abbreviated(word_at(leaf.payload, index)) if is_abbreviated
                   else item_of(leaf, index))
            if collection.kind == Kind.MAP:
                yield value_at(leaf.payload + (leaf.length + leaf.room) * key_bytes, index)


def chars_of(string: Value, most: int) -> Iterator[str]:
    for leaf in leaves_of(string):
        count = leaf.room if leaf.layout == Layout.UTF8 else min(leaf.length, most)
        yield from octets_at(leaf.payload, count).decode()


def quoted(chars: Iterable[str], quote: str) -> str:
    def escaped(char: str) -> str:
        if char == quote:
            return "\\" + quote
        is_shown = char >= " " and char != "\x7f" and char.encode(gdb.target_charset(), "ignore")
        return ESCAPES.get(char, char if is_shown else f"\\{{{ord(char):x}}}")

    return quote + "".join(map(escaped, chars)) + quote


def float_text(bits: int) -> str:
    digits, e, exponent = repr(struct.unpack("=d", struct.pack("=Q", bits))[0]).partition("e")
    return digits + ("" if "." in digits else ".0") + (f"e{int(exponent):+}" if e else "")


def function_text(closure: int) -> str:
    block = gdb.current_progspace().block_for_pc(word_at(closure, 0))
    while block and block.superblock and not (block.is_static or block.superblock.is_static):
        block = block.superblock
    name = block.function.name if block and block.function else ""
    return f"#<function {name.removesuffix('.entry')}>" if name else "#<function>"


def abbreviated_text(word: int) -> str:
    kind, content = Kind((word >> 60) + Kind.TRUE), word % (1 << 60)
    if kind == Kind.CHAR:
        return quoted(chr(content >> 1), "'")
    if kind == Kind.STRING:
        return quoted((content >> 4).to_bytes(7, "big")[:content >> 1 & 7].decode(), '"')
    bits = itertools.chain(f"{content:060b}", itertools.repeat("0"))

    def take(count: int) -> int:
        return int("".join(itertools.islice(bits, count)), 2)

    def item_text(token: int) -> str:
        if token == OPEN_TOKEN:
            return "[" + " ".join(map(item_text, iter(lambda: take(4), 0))) + "]"
        width = INT_BITS[token]
        return str(take(width) - ((token < FIRST_NATURAL_TOKEN) << width))

    return item_text(OPEN_TOKEN)


class Writer:
    """Stops after gdb's `print elements`, since sharing can make a value of any size."""

    def __init__(self) -> None:
        self.left: int = gdb.parameter("print elements") or 1 << 32

    def write(self, value: Value, depth: int = 0) -> str:
        kind, payload = value.kind, value.payload
        if depth > DEEPEST:
            return "..."
        if kind in BRACKETS:
            return self.write_items(value, depth)
        if kind == Kind.STRING:
            chars = list(itertools.islice(chars_of(value, self.left + 1), self.left + 1))
            return quoted(chars[:self.left], '"') + ("..." if len(chars) > self.left else "")
        if kind == Kind.VALUE_OPAQUE:
            return f"#<{type_name_of(value)} {self.write(content_of(value), depth + 1)}>"
        if kind in (Kind.CELL, Kind.OPAQUE):
            return f"#<{kind.name.lower()} {self.write(value_at(payload, 0), depth + 1)}>"
        return self.write_atom(kind, payload)

    def write_items(self, collection: Value, depth: int) -> str:
        texts = []
        for item in items_of(collection):
            if self.left == 0:
                texts.append("...")
                break
            self.left -= 1
            texts.append(abbreviated_text(item.word) if isinstance(item, Abbreviated)
                         else self.write(item, depth + 1))
        return " ".join(texts).join(BRACKETS[collection.kind])

    @staticmethod
    def write_atom(kind: Kind, payload: int) -> str:
        if kind == Kind.INT:
            return str(payload - (payload >> 63 << 64))
        if kind == Kind.FLOAT:
            return float_text(payload)
        if kind in (Kind.KEYWORD, Kind.IDENTIFIER):
            return (":" if kind == Kind.KEYWORD else "") + name_at(payload)
        if kind == Kind.CHAR:
            return quoted(chr(payload), "'")
        if kind == Kind.FUNCTION:
            return function_text(payload)
        return {Kind.SYMBOL: "#<symbol>", Kind.UNAVAILABLE: "<unavailable>"}.get(
            kind, kind.name.lower())


class Printer:
    def __init__(self, value: Any) -> None:
        self.value = value

    def to_string(self) -> str:
        try:
            return Writer().write(Value(int(self.value["tag"]), int(self.value["payload"])))
        except (gdb.error, KeyError, ValueError, OverflowError, RecursionError):
            return "<unavailable>"  # not bound yet, so its slot holds anything


def find_printer(value: Any) -> Optional[Printer]:
    return Printer(value) if value.type.name == "pavo_value" else None


class OwnFrames:
    """Hides the entries of closures, and the start-up code around the toplevel."""

    name = "pavo"
    priority = 100
    enabled = True

    def filter(self, frames: Iterator[Any]) -> Iterator[Any]:
        for index, frame in enumerate(frames):
            name = frame.inferior_frame().name() or ""
            if index == 0 or not name.endswith(".entry"):
                yield frame
            if name == "toplevel":
                return


gdb.pretty_printers.append(find_printer)
gdb.frame_filters[OwnFrames.name] = OwnFrames()

LIBRARY = pathlib.Path(__file__).resolve().parents[3] / "lib/pavo/library"
for folder in ("<library>", "./<library>"):  # gdb joins some names to the unit's folder
    gdb.execute(f'set substitute-path {folder} "{LIBRARY}"')
