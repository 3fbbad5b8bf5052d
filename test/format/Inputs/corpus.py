"""usage: corpus.py PAVOC FOLDER...

Formats copies of every Pavo file under the folders, as it is and with its whitespace scrambled,
in the working folder. The result must read alike, keep every token, and be its own format.
"""

import pathlib
import random
import re
import shutil
import subprocess
import sys

TOKEN = re.compile(
    r"""\#.* | (@+)"(?s:.*?)"\1 | "(?s:\\.|[^"\\])*" | '(?:\\\{\w+\}|\\?(?s:.))'
        | @?[\[{] | [()\]}$`] | @?~ | [^\s,()\[\]{}"\#]+""",
    re.VERBOSE,
)
GAPS = {
    "joined": [" "],
    "scattered": [" ", " ", " ", "\t", ", ", "\n", "\n\n\n", " # remark\n", "\n# line\n"],
}
COMPARE = """
(defn forms [path] (read (str "[" (file-read-str path) "\n]")))
(for name (dir-list "before")
  (unless (= (forms (str "before/" name)) (forms (str "after/" name)))
    (throw [:reads-differently name])))
"""


def tokens(text: str) -> list[str]:
    return [found[0].rstrip(" \t") for found in TOKEN.finditer(text)]


def scrambled(text: str, gaps: list[str]) -> str:
    choose = random.Random(1).choice
    return "".join(token + ("\n" if token[0] == "#" else choose(gaps)) for token in tokens(text))


def main(pavoc: str, *folders: str) -> None:
    before, after = pathlib.Path("before"), pathlib.Path("after")
    before.mkdir()
    paths = sorted(path for folder in folders for path in pathlib.Path(folder).rglob("*.pavo"))
    # Some files are there to show a syntax error.
    errors = subprocess.run([pavoc, "fmt", "--check", *paths], capture_output=True).stderr
    paths = [path for path in paths if bytes(path) + b":" not in errors]
    for number, path in enumerate(paths):
        text = path.read_text(encoding="utf-8-sig")
        variants = {name: scrambled(text, gaps) for name, gaps in GAPS.items()}
        for name, variant in {"plain": text, **variants}.items():
            (before / f"{number}-{name}-{path.name}").write_text(variant, encoding="utf-8")

    shutil.copytree(before, after)
    subprocess.run([pavoc, "fmt", after], check=True)
    subprocess.run([pavoc, "fmt", "--check", after], check=True)
    subprocess.run([pavoc, "eval", "/dev/stdin"], input=COMPARE, text=True, check=True)
    for path in before.iterdir():
        old, new = (file.read_text(encoding="utf-8") for file in (path, after / path.name))
        assert tokens(old) == tokens(new), path
    print(len(paths), "files")


if __name__ == "__main__":
    main(*sys.argv[1:])
