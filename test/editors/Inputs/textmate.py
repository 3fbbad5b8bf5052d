"""usage: textmate.py EXTENSION-FOLDER FILE

Prints each run of FILE that a toplevel rule of the extension's grammar names. The rules keep to
what Python's expressions share with Oniguruma's.
"""

import json
import pathlib
import re
import sys
from typing import Any


def pattern_of(rule: Any) -> str:
    if "match" in rule:
        return str(rule["match"])
    inside = [inner["match"] for inner in rule.get("patterns", [])] + ["(?s:.)"]
    return f"{rule['begin']}(?:{'|'.join(inside)})*?{rule['end']}"


def main(folder: str, path: str) -> None:
    manifest = json.loads(pathlib.Path(folder, "package.json").read_text())
    grammar = pathlib.Path(folder, manifest["contributes"]["grammars"][0]["path"])
    rules = [(re.compile(pattern_of(rule)), rule.get("name"))
             for rule in json.loads(grammar.read_text())["patterns"]]
    text = pathlib.Path(path).read_text()
    at = 0
    while matches := [(found, name) for rule, name in rules if (found := rule.search(text, at))]:
        found, name = min(matches, key=lambda match: match[0].start())
        if name:
            print(name.removesuffix(".pavo"), found[0])
        at = found.end()


if __name__ == "__main__":
    main(*sys.argv[1:])
