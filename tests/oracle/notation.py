"""Plans to and from text."""

import re

from tests.oracle.stops import Differing, both_ways, line

_LINE = re.compile(r"([\d,/-]+)(?:x(\d+))?(?:@([\d.]+)(min)?)?")


def _read_stops(text):
    ranges = [part.split("-") for part in text.split(",") if part]
    return tuple(stop for ends in ranges for stop in range(int(ends[0]), int(ends[-1]) + 1))


def read_line(text):
    lists = text.split("/")
    return line(_read_stops(lists[0]), _read_stops(lists[-1]))


def write_line(n):
    lists = both_ways(n) if isinstance(n, Differing) else [n]
    return "/".join(",".join(map(str, stops)) for stops in lists)


def read_plan(text):
    plan = {}
    for word in text.split():
        stops, vehicles, rate, minutes = _LINE.fullmatch(word).groups()
        vehicles = int(vehicles) if vehicles else None
        frequency = rate and (60 / float(rate) if minutes else float(rate))
        plan[read_line(stops)] = (vehicles, frequency) if frequency else vehicles
    assert len(plan) == len(text.split()), f"{text} repeats a line"
    return plan


def write_plan(plan, *, minutes=False):
    """Write the lines in the order given, without ranges; with `minutes`, by their headways."""
    words = []
    for n, stated in plan.items():
        vehicles, frequency = stated if isinstance(stated, tuple) else (stated, None)
        word = write_line(n) + (f"x{vehicles}" if vehicles else "")
        if frequency:
            word += f"@{60 / frequency:.15g}min" if minutes else f"@{frequency}"
        words.append(word)
    return " ".join(words)
