"""Changes real programs, by wrapping a few expressions in the macros of Inputs/mutations.pavo."""

import functools
import json
import pathlib
import random
import re
from dataclasses import dataclass
from typing import Iterator, Sequence

from differ.forms import Form, Group, atoms, call, head, parse
from differ.sites import Binding, Path, find_sites

INPUTS = pathlib.Path(__file__).resolve().parents[1] / "Inputs"
ROOT = INPUTS.parents[2]
# A static error rejects a mutant, as when a macro calls the function that was changed. Each
# attempt has fewer mutations, and the last has none.
MOST_MUTATIONS = (16, 8, 4, 2, 2, 1, 1, 0)
# Round numbers of this size are counts of work, which the evaluator would take too long over.
LARGE_COUNT = re.compile(r"[1-9]\d?0{3,8}")
SMALL_COUNT = "24"
UNREPEATABLE = re.compile(r"(clock|time)-ns|random-seed|file-.*|dir-.*|exit|diverge|trace|eprint.*")
UPDATE = re.compile(r"set!|.*-(update|insert|push|pop|remove|set)(-front)?")


@dataclass(frozen=True)
class Original:
    path: pathlib.Path
    words: tuple[str, ...] = ()  # arguments, and replacements such as `18=4`


@functools.cache
def listed_originals() -> list[Original]:
    lines = (INPUTS / "originals").read_text(encoding="utf-8").splitlines()
    entries = [line.split() for line in lines if line and not line.startswith("#")]
    words = {path: tuple(rest) for pattern, *rest in entries for path in sorted(ROOT.glob(pattern))}
    return [Original(path, each) for path, each in words.items()
            if each != ("skip",) and is_repeatable(path)]


def is_repeatable(path: pathlib.Path) -> bool:
    text = path.read_text(encoding="utf-8")
    # A test of the compiler's errors, or one that needs flags or files, does not stand alone.
    if "RUN:" in text and not re.search(r"RUN: (%exits 0 )?%pavo-run (-w )?%s( \||$)", text, re.M):
        return False
    return not any(UNREPEATABLE.fullmatch(atom) for form in parse(text) for atom in atoms(form))


@functools.cache
def prepare(original: Original) -> list[Form]:
    """A small version that runs from any folder, with no arguments."""
    replacements = dict(word.split("=") for word in original.words if "=" in word)

    def adapt(form: Form) -> Form:
        if isinstance(form, str):
            return replacements.get(form, SMALL_COUNT if LARGE_COUNT.fullmatch(form) else form)
        if head(form) == "import" and str(name := form.items[1]).startswith('"'):
            path = (original.path.parent / str(name)[1:-1]).resolve()
            return call("import", json.dumps(str(path), ensure_ascii=False), *form.items[2:])
        return Group(form.opener, tuple(map(adapt, form.items)))

    arguments = [call("def", "args", call("arr-push", "args", json.dumps(word)))
                 for word in original.words if "=" not in word]
    return [*arguments, *map(adapt, parse(original.path.read_text(encoding="utf-8")))]


@functools.cache
def helpers() -> list[Form]:
    return parse((INPUTS / "mutations.pavo").read_text(encoding="utf-8"))


def mutations(variable: Binding) -> list[str]:
    names = [str(form.items[1]) for form in helpers()
             if isinstance(form, Group) and head(form) == "defmacro"]
    return [name for name in names if name.startswith("mutate-")
            and (variable.is_mutable or not name.endswith("!"))]


def wrap(form: Form, path: Path, macro: str, variable: str) -> Form:
    if not path:
        return call(macro, variable, form)
    assert isinstance(form, Group)
    items = list(form.items)
    items[path[0]] = wrap(items[path[0]], path[1:], macro, variable)
    return Group(form.opener, tuple(items))


def mutate(program: list[Form], most: int, rng: random.Random) -> Sequence[Form]:
    sites = [site for site in find_sites(program) if site.variables]
    if not sites:
        return program
    # Ownership is decided around updates.
    weights = [8 if UPDATE.fullmatch(head(site.form)) else 1 for site in sites]
    chosen = rng.choices(sites, weights, k=min(most, rng.randint(2, 4 + len(sites) // 12)))
    whole: Form = Group("[", tuple(program))
    # The deepest first, since wrapping moves what lies inside.
    for site in sorted(chosen, key=lambda each: -len(each.path)):
        mentioned = set(atoms(site.form))
        live = [each for each in site.variables if each.name in mentioned]
        variable = rng.choice(live if live and rng.random() < 0.75 else site.variables[-6:])
        macro = rng.choice(mutations(variable))
        whole = wrap(whole, site.path, macro, variable.name)
    assert isinstance(whole, Group)
    return whole.items


def generate(seed: int, paths: list[pathlib.Path]) -> Iterator[list[Form]]:
    """Mutants of one program. Successive seeds take the originals in turn."""
    listed = {each.path.resolve(): each for each in listed_originals()}
    originals = [listed.get(path.resolve(), Original(path)) for path in paths] or [*listed.values()]
    original = originals[seed % len(originals)]
    rng = random.Random(seed)
    for most in MOST_MUTATIONS:
        yield [*helpers(), *mutate(prepare(original), most, rng), call("mutant-finish")]
