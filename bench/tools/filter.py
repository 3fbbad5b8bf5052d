"""Prints the lines of a file that match a pattern: filter.py PATTERN FILE"""
import re
import sys


def main() -> None:
    search = re.compile(sys.argv[1]).search
    with open(sys.argv[2], encoding="utf-8") as file:
        sys.stdout.writelines(filter(search, file))


main()
