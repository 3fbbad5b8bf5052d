"""usage: generate.py PAVOC SHARE-FOLDER

Fills in the man page and the shell completions from `pavoc --help`, so that they cannot fall
behind the flags that pavoc has.
"""

import dataclasses
import pathlib
import re
import shlex
import subprocess
import sys

DESTINATIONS = {
    "pavoc.1.in": "man/man1/pavoc.1",
    "pavoc.bash.in": "bash-completion/completions/pavoc",
    "_pavoc.in": "zsh/vendor-completions/_pavoc",
}


@dataclasses.dataclass
class Flag:
    names: list[str]
    placeholder: str
    help: str
    words: list[str]  # the values that can be offered

    def spelled(self, name: str, value: str) -> str:
        if name.startswith("--"):
            return f"{name}={value}"
        return name + value if self.words else f"{name} {value}"


def parse_flags(help_text: str, triples: list[str]) -> list[Flag]:
    flags: dict[str, Flag] = {}
    for names, placeholder, text in re.findall(r"^  (-\S+)(?: (\S+))?\s\s+(.+)", help_text, re.M):
        words = [word for word in placeholder.split("|") if word and not word.isupper()]
        words = triples if placeholder == "TRIPLE" else words
        flags.setdefault(names, Flag(names.split(","), placeholder, text, words))
    return list(flags.values())


def roff(text: str) -> str:
    return text.replace("-", r"\-")


def man_entry(flag: Flag) -> str:
    names = [rf"\fB{name}\fR" for name in flag.names]
    if flag.placeholder:
        spelled = flag.spelled(flag.names[0], rf"\fI{flag.placeholder}\fR")
        names = [spelled.replace(flag.names[0], names[0], 1)]
    return roff(f".TP\n{', '.join(names)}\n{flag.help}")


def by_kind_of_value(flag: Flag, words: str, folder: str, file: str) -> str:
    if flag.words:
        return words.format(" ".join(flag.words))
    return {"DIR": folder, "FILE": file, "OUT": file}.get(flag.placeholder, "")


def bash_case(flag: Flag) -> str:
    action = by_kind_of_value(flag, "_pavoc_words '{}'", "_pavoc_paths -d", "_pavoc_paths -f")
    return f"  {flag.names[0]}) {action} ;;"


def bash_spellings(flag: Flag) -> list[str]:
    if flag.words and not flag.names[0].startswith("--"):
        return [flag.spelled(flag.names[0], word) for word in flag.words]
    return flag.names


def zsh_entry(flag: Flag, name: str) -> str:
    entry = f"*{name}[{flag.help}]"
    if flag.placeholder:
        action = by_kind_of_value(flag, "({})", "_files -/", "_files")
        joint = "=" if name.startswith("--") else "+"
        entry = f"*{name}{joint}[{flag.help}]:{flag.placeholder}:{action}"
    return f"  {shlex.quote(entry)} \\"


def main(pavoc: str, share: str) -> None:
    def ask(*arguments: str) -> str:
        return subprocess.check_output([pavoc, *arguments], text=True)

    help_text = ask("--help")
    commands = re.findall(r"^  pavoc ([a-z]+)", help_text, re.M)
    every_help = help_text + "".join(ask(command, "--help") for command in commands)
    flags = parse_flags(every_help, re.findall(r"^\S+", ask("--print-targets"), re.M))
    usages = re.findall(r"^  (pavoc .*?)  +(.+)", help_text, re.M)
    values = {
        "VERSION": " ".join(ask("--version").split()[:2]),
        "SYNOPSIS": "\n".join(roff(f".TP\n.B {usage}\n{summary}") for usage, summary in usages),
        "OPTIONS": "\n".join(map(man_entry, flags)),
        "COMMANDS": " ".join(commands),
        "FLAGS": " ".join(word for flag in flags for word in bash_spellings(flag)),
        "BASH_VALUES": "\n".join(bash_case(flag) for flag in flags if flag.placeholder),
        "ZSH_FLAGS": "\n".join(zsh_entry(flag, name) for flag in flags for name in flag.names),
    }
    for template, destination in DESTINATIONS.items():
        text = pathlib.Path(__file__).with_name(template).read_text()
        path = pathlib.Path(share, destination)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(re.sub(r"@([A-Z_]+)@", lambda found: values[found[1]], text))


if __name__ == "__main__":
    main(*sys.argv[1:])
