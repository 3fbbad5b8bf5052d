"""Counts the fields of a CSV file and the chars of its second column, a row at a time."""
import csv
import sys


def main() -> None:
    fields = chars = 0
    with open(sys.argv[1], newline="", encoding="utf-8") as file:
        for row in csv.reader(file):
            fields += len(row)
            chars += len(row[1])
    print(fields, chars)


main()
