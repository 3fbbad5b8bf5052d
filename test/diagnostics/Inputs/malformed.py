"""usage: malformed.py PAVOC

Writes every special form with too few operands, too many, and some of a wrong kind, and prints
those for which pavoc reports no error.
"""

import pathlib
import re
import subprocess
import sys
from typing import Iterator

TABLE = pathlib.Path(__file__).resolve().parents[3] / "frontend/core/special_forms.def"
FORMS_PER_RUN = 30  # pavoc stops after 100 errors
COUNTS = re.compile(r'^PAVO_\w+\(\w+, "([^"]+)", (\d+), (\w+),', re.MULTILINE)

NO_NAME = ["1", '"s"', "nil", "[]", "()", "{}", "@{}", "(1 2)"]
NO_PATTERN = ["()", "(1 2)", "[&]", "[& a b]", "(:mut)", "(:mut 1)", "(:named)", "(:guard a)"]
NO_PARAMETERS = ["1", ":k", "()", "{}", "@{}", "[&]", "[& a b]", "[(1)]"]
NO_CLAUSE = ["1", "a", "[]", "()", "{}"]
WRONG_KINDS = [
    (NO_NAME, ["(sf-set! _ 0)", "(set! _ 0)", "(sf-try 0 _ 0)", "(sf-lambda [_] 0)",
               "(sf-letfn (_ [] 0) 0)", "(letfn (_ [] 0) 0)", "(let :mut _ 0)", "(loop _ [] 0)",
               "(for-range _ 0 1)", "(def :mut _ 0)", "(defconstant _ 0)", "(defn _ [] 0)",
               "(defmacro _ [] 0)", "(define-symbol-macro _ 0)", "(provide _)", "(export _)",
               "(import _)", "(import fun :as _)", "(import fun :use [_])", "(import fun _ a)",
               "(import fun :grant [_])", "(redirect-tail-calls _ + 0)", "`(:fresh-name _)",
               "(compiler-cond ((feature? _) 0) (:otherwise 0))"]),
    (NO_PATTERN, ["(sf-case 0 _ 0)", "(case 0 _ 0)", "(let _ 0)", "(def _ 0)", "(defstatic _ 0)",
                  "(try 0 _ 0)", "(for _ [])", "(loop go [_ 0])", "(as-> _ 0 0)", "(fn [_])"]),
    (NO_PARAMETERS, ["(sf-lambda _ 0)", "(fn _ 0)", "(defn f _ 0)", "(defmacro m _ 0)",
                     "(letfn (f _ 0) 0)", "(sf-letfn (f _ 0) 0)", "(loop go _ 0)",
                     "(import fun :use _)", "(import fun :grant _)"]),
    (NO_CLAUSE, ["(cond _)", "(letfn _ 0)", "(sf-letfn _ 0)", "(compiler-cond _)",
                 "(compiler-cond (_ 0) (:otherwise 0))"]),
]
OTHERS = """(when) (unless) (while) (for-range) (for-range i) (for-range i 0) (->) (->>) (-> 0 ())
    (as->) (as-> a) (assert) (assert 0 0) (assert-not) (assert-not 0 0) (assert-eq 0)
    (assert-eq 0 0 0) (assert-throw 0) (assert-throw 0 0 0) (sf-case 0 a) (try 0 a)
    (loop go [a]) (import fun :as) (defconstant a 0 0) (define-symbol-macro a 0 0)
    (quasiquote @~[]) (deftest 0) (deftest a 0)"""


def forms() -> Iterator[str]:
    for name, fewest, most in COUNTS.findall(TABLE.read_text(encoding="utf-8")):
        for count in [*range(int(fewest)), *([] if most == "kAny" else [int(most) + 1])]:
            yield f"({name}{' 0' * count})"
    for operands, templates in WRONG_KINDS:
        for template in templates:
            yield from (template.replace("_", operand) for operand in operands)
    yield from re.split(r"(?<=\))\s+(?=\()", OTHERS)


def accepted(lines: list[str]) -> list[str]:
    done = subprocess.run([sys.argv[1], "check", "/dev/stdin"], input="\n".join(lines),
                          capture_output=True, text=True)
    refused = re.findall(r"^/dev/stdin:(\d+):\d+: error:", done.stderr, re.MULTILINE)
    return [line for number, line in enumerate(lines, 1)
            if done.returncode != 1 or str(number) not in refused]


if __name__ == "__main__":
    every = list(forms())
    missed = [form for at in range(0, len(every), FORMS_PER_RUN)
              for form in accepted(every[at:at + FORMS_PER_RUN])]
    print(f"{len(every)} forms, of which {len(missed)} were accepted", *missed, sep="\n")
