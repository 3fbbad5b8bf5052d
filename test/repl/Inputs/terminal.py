"""usage: terminal.py SCRIPT COMMAND...

Runs COMMAND in a tmux of its own, and follows the lines of SCRIPT:
    type TEXT    types the text            enter TEXT   the same, and Enter
    press KEY... presses tmux's keys       see TEXT     waits for a line that is the text
    prompt TEXT  waits for the last line to be the text
    paste TEXT   pastes the text, in which \\t and \\n stand for a tab and a line end
    interrupt    presses Ctrl-C until there is a prompt, since one may come just before a wait
    clear        clears the screen at a prompt
"""

import pathlib
import subprocess
import sys
import time
from typing import Callable

PATIENCE_SECONDS = 60


def tmux(*arguments: str) -> str:
    command = ["tmux", "-u", "-f", "/dev/null", "-S", "tmux.socket", *arguments]
    return subprocess.check_output(command, encoding="utf-8")


def wait_for(step: str, holds: Callable[[list[str]], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds((screen := tmux("capture-pane", "-p")).rstrip().splitlines()):
        if time.monotonic() > deadline:
            raise SystemExit(f"stuck at `{step}`, with this on the screen:\n{screen}")
        time.sleep(0.02)


def follow(step: str) -> None:
    verb, _, text = step.partition(" ")
    if verb in ("type", "enter"):
        tmux("send-keys", "-l", text + ("\r" if verb == "enter" else ""))
    elif verb == "paste":
        tmux("set-buffer", text.replace(r"\t", "\t").replace(r"\n", "\n"))
        tmux("paste-buffer", "-p")
    elif verb == "press":
        tmux("send-keys", *text.split())
    elif verb == "see":
        wait_for(step, lambda lines: text in lines)
    elif verb == "prompt":
        wait_for(step, lambda lines: lines[-1:] == [text])
    elif verb == "interrupt":
        wait_for(step, lambda lines: lines[-1] == "pavo>" or bool(tmux("send-keys", "C-c")))
    elif verb == "clear":
        follow("prompt pavo>")
        follow("press C-l")
        wait_for(step, lambda lines: set(lines) == {"pavo>"})
    elif step and verb != "#":
        raise SystemExit(f"unknown step `{step}`")


def main(script: str, *command: str) -> None:
    report_end = '"$@"; echo "exit status $?"; read -r line'
    tmux("new-session", "-d", "-x", "60", "-y", "40", "bash", "-c", "trap : INT; " + report_end,
         "bash", *command)
    try:
        for step in pathlib.Path(script).read_text(encoding="utf-8").splitlines():
            follow(step)
    finally:
        tmux("kill-server")


if __name__ == "__main__":
    main(*sys.argv[1:])
