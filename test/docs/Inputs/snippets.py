"""Runs a page's snippets in the working folder: snippets.py PAGE [WORD]

A `pavo` or `c` block is saved under the name in its first line. In a `console` block, each
`$ command` must print the lines that follow it. Commands that hold WORD are left out.
"""
import pathlib
import re
import subprocess
import sys


def holds(command: str, expected: str) -> bool:
    done = subprocess.run(["bash", "-c", command], stdin=subprocess.DEVNULL, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.stdout != expected:
        print(f"$ {command}\n{done.stdout}but the page says:\n{expected}")
    return done.stdout == expected


def main() -> None:
    page = pathlib.Path(sys.argv[1]).read_text()
    results = []
    for language, text in re.findall(r"^```(\w+)\n(.*?)^```$", page, flags=re.M | re.S):
        if language in ("pavo", "c"):
            pathlib.Path(text.split()[1]).write_text(text)
        elif language == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, flags=re.M):
                if not any(word in command for word in sys.argv[2:]):
                    results.append(holds(command, expected))
    sys.exit(0 if results and all(results) else 1)


if __name__ == "__main__":
    main()
