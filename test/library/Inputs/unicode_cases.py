"""usage: unicode_cases.py COUNT

Prints lines `[STRING {:function RESULT...}]`, for COUNT random strings and as many random chars.
With a COUNT above 1,114,111 that is every char. Those that Python does not know yet are left out.
"""
import pathlib
import random
import sys
import unicodedata
from typing import Iterator

GRAPHEME_TESTS = pathlib.Path("/usr/share/unicode/auxiliary/GraphemeBreakTest.txt")
# Where chars interact: Latin, accents, Greek, Indic scripts, Hangul, and what never composes.
BLOCKS = [(0, 0x250), (0x300, 0x370), (0x300, 0x400), (0x591, 0x5c8), (0x900, 0xe00),
          (0xf40, 0xfc0), (0x1100, 0x1113), (0x1161, 0x11c3), (0x11a7, 0x11a9), (0xac00, 0xac1d),
          (0x1e00, 0x2200), (0x3040, 0x3100), (0xf900, 0xfb50), (0x1d15e, 0x1d1c1), (0, 0x30000)]

draw = random.Random(1)
count = int(sys.argv[1])

Results = dict[str, str]


def quoted(text: str) -> str:
    return '"' + "".join(f"\\{{{ord(c):x}}}" for c in text) + '"'


def is_known(c: str) -> bool:
    return unicodedata.category(c) not in ("Cn", "Cs")


def one_for_one(*candidates: str) -> str:
    return next(candidate for candidate in candidates if len(candidate) == 1)


def of_string(text: str) -> Results:
    # Python gives the full mappings. Where one is longer, the simple one is the title case of a
    # Greek letter with iota, or the `i` of a dotted capital.
    return {"upper": quoted("".join(one_for_one(c.upper(), c.title(), c) for c in text)),
            "lower": quoted("".join(c.lower()[0] for c in text)),
            "fold": quoted(text.casefold()),
            "nfc": quoted(unicodedata.normalize("NFC", text)),
            "nfd": quoted(unicodedata.normalize("NFD", text))}


def width_of(c: str) -> int:
    if unicodedata.category(c) in ("Mn", "Mc", "Me", "Cc", "Cf", "Zl", "Zp"):
        return int(c == "\N{SOFT HYPHEN}")
    return 2 if unicodedata.east_asian_width(c) in ("W", "F") else 1


def of_char(c: str) -> Results:
    category = unicodedata.category(c)
    is_space = c.isspace() and not "\x1c" <= c <= "\x1f"
    classes = [c.isalpha(), c.isdecimal(), is_space, category == "Lu", category == "Ll"]
    return {"category": ":" + category, "classes": str(classes).lower(), "width": str(width_of(c)),
            **of_string(c)}


def grapheme_cases() -> Iterator[tuple[str, Results]]:
    for line in GRAPHEME_TESTS.read_text(encoding="utf-8").splitlines():
        clusters = ["".join(chr(int(code, 16)) for code in cluster.split("×"))
                    for cluster in line.partition("#")[0].split("÷") if cluster.strip()]
        if clusters:
            yield "".join(clusters), {"graphemes": f"[{' '.join(map(quoted, clusters))}]"}


def random_string() -> str:
    blocks = draw.choices(BLOCKS, k=3)
    chars = (chr(draw.randrange(*draw.choice(blocks))) for _ in range(draw.randrange(12)))
    return "".join(filter(is_known, chars))


codes = range(0x110000)
chosen = codes if count >= len(codes) else [*codes[:256], *draw.sample(codes[:0x20000], count)]
cases = [*((c, of_char(c)) for c in map(chr, chosen) if is_known(c)),
         *((text, of_string(text)) for text in (random_string() for _ in range(count))),
         *grapheme_cases()]
draw.shuffle(cases)
for text, results in cases:
    print(f"[{quoted(text)} {{{' '.join(f':{name} {value}' for name, value in results.items())}}}]")
