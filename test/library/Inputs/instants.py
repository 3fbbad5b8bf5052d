#!/usr/bin/env python3
"""Prints random instants with what `datetime` makes of them, one Pavo array a line."""
import argparse
import datetime
import random

UTC = datetime.timezone.utc
EPOCH = datetime.datetime(1970, 1, 1, tzinfo=UTC)
BILLION = 10**9


def nanoseconds(moment: datetime.datetime) -> int:
    return (moment - EPOCH) // datetime.timedelta(seconds=1) * BILLION


def draw_instant(draw: random.Random) -> int:
    """Half are within two days of a month's start, where calendars go wrong."""
    if draw.random() < 0.5:
        return draw.randrange(-2**63, 2**63)
    year = draw.choice([draw.randint(1678, 2261), draw.randrange(1700, 2300, 100)])
    start = datetime.datetime(year, draw.choice([1, 3, draw.randint(1, 12)]), 1, tzinfo=UTC)
    step = 10**draw.randint(0, 12)
    return nanoseconds(start) + draw.randint(-172_800 * BILLION, 172_800 * BILLION) // step * step


def describe(instant: int, offset: int) -> str:
    seconds, fraction = divmod(instant, BILLION)
    zone = datetime.timezone(datetime.timedelta(minutes=offset))
    local = (EPOCH + datetime.timedelta(seconds=seconds)).astimezone(zone)
    names = ("year", "month", "day", "hour", "minute", "second")
    fields = " ".join(f":{name} {getattr(local, name)}" for name in names)
    whole = local.isoformat().replace("+00:00", "Z")
    text = whole[:19] + f".{fraction:09}".rstrip("0").rstrip(".") + whole[19:]
    return (f'{instant} {offset} '
            f'{{{fields} :nanosecond {fraction} :weekday {local.isoweekday()}}} "{text}"')


def describe_date(draw: random.Random) -> str:
    """A date that may not exist, and the instant at which it starts."""
    date = f"{draw.randint(1678, 2261)}-{draw.randint(0, 13):02}-{draw.randint(27, 32):02}"
    try:
        return f'"{date}" {nanoseconds(datetime.datetime.fromisoformat(date + "T00:00+00:00"))}'
    except ValueError:
        return f'"{date}" nil'


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--count", type=int, required=True)
    options = parser.parse_args()
    draw = random.Random(options.seed)
    for _ in range(options.count):
        offset = draw.choice([0, draw.randint(-1439, 1439)])
        print(f"[{describe(draw_instant(draw), offset)} {describe_date(draw)}]")


if __name__ == "__main__":
    main()
