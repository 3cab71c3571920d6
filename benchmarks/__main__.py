"""Print the tables of docs/benchmarks.md. Name parts to run only those."""

import argparse
import os
import platform
import sys
import warnings

import numpy as np

import ete_reticulate as er

from . import classes, columns, dagmaps, free, limits, networks, quality, scale
from .harness import table
from .instances import HAS_SHARED

_TARGETS = {
    "free": free,
    "networks": networks,
    "columns": columns,
    "scale": scale,
    "limits": limits,
    "classes": classes,
    "dagmaps": dagmaps,
}
_TABLES = {"crossings": free.lines, "quality": quality.lines}
_PARTS = (*_TABLES, *_TARGETS)
_VERDICTS = {True: "met", False: "**missed**", None: "not run"}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(_PARTS))
    parts = parser.parse_args().parts or _PARTS
    if unknown := set(parts) - set(_PARTS):
        parser.error(f"there is no part {min(unknown)}")
    warnings.simplefilter("ignore", er.InputWarning)
    print(
        f"Python {platform.python_version()}, numpy {np.__version__}, {platform.machine()}, "
        f"{os.cpu_count()} cores, {'with' if HAS_SHARED else 'without'} the real files"
    )
    verdicts = []

    def cells(rows):
        for row in rows:
            verdicts.append(row.met)
            yield row.work, row.target, row.measured, _VERDICTS[row.met]

    for part in parts:
        print(f"\n### {part.capitalize()}\n")
        header = ("Work", "Target", "Measured", "")
        lines = _TABLES[part]() if part in _TABLES else table(header, cells(_TARGETS[part].rows()))
        for line in lines:
            print(line, flush=True)
    return int(False in verdicts)


if __name__ == "__main__":
    sys.exit(main())
