"""Sends a program a signal, and fails unless it dies of that: interrupt.py SIGNAL COMMAND...

The program says when, by writing to its stderr or to the pipe `ready`.
"""
import os
import signal
import subprocess
import sys


def main() -> None:
    number = signal.Signals[sys.argv[1]]
    signal.signal(number, signal.SIG_DFL)  # a program leaves alone what it inherits as ignored
    os.mkfifo("ready")
    ready = os.open("ready", os.O_RDWR)
    with subprocess.Popen(sys.argv[2:], stderr=ready) as program:
        os.read(ready, 1)
        program.send_signal(number)
    os.remove("ready")
    if program.returncode != -number:
        sys.exit(f"the status is {program.returncode}")


main()
