"""Run all the benchmarks, or those named. Options after a single name go to that benchmark."""

import argparse
import sys
from importlib import import_module
from itertools import takewhile

NAMES = (
    "command",
    "exact",
    "hyperpaths",
    "scale",
    "explorer",
    "editor",
    "feed",
    "quality",
    "day",
    "crowding",
    "study",
    "rivals",
    "generations",
    "release",
)


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names = list(takewhile(lambda word: not word.startswith("-"), argv))
    options = argv[len(names) :]
    if len(names) != 1:
        parser.parse_args(options)
    for name in names:
        if name not in NAMES:
            parser.error(f"there is no benchmark {name!r}; choose from {', '.join(NAMES)}")

    missed = []
    for name in names or NAMES:
        print(f"## {name}\n", flush=True)
        try:
            code = import_module(f"benchmarks.{name}").main(options)
        except SystemExit as stop:  # One that cannot run must not keep the others from running.
            if len(names) == 1:
                raise
            code = stop.code
            if isinstance(code, str):
                print(code, file=sys.stderr)
        if code:
            missed.append(name)
    if missed:
        print(f"Missed a target or could not run: {', '.join(missed)}.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
