"""Real files and known answers, which live beside the checkout."""

import csv
import json
from pathlib import Path

import pytest

from tests.support.check_layout import check

SHARED = Path(__file__).resolve().parents[3] / "shared"
ABSENT = "needs the folder ../shared, which is absent"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason=ABSENT)


def unavailable(reason):
    """Fail for want of a program or a library. Only the shared folder is optional."""
    pytest.fail(f"This test {reason}. .ci/run lists the system packages.", pytrace=False)


def shared(relative):
    if not SHARED.is_dir():
        pytest.skip(ABSENT)
    return SHARED / relative


def cases(name):
    """The cases of one file, for parametrize. Mark the test `needs_shared`."""
    path = SHARED / "cases" / f"{name}.jsonl"
    if not path.is_file():
        return [None]
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def sources(folder):
    """The rows of SOURCES.tsv for one folder, for parametrize. Mark the test `needs_shared`."""
    path = SHARED / "data" / "SOURCES.tsv"
    if not path.is_file():
        return [{"file": f"{folder}/absent.nwk", "producer": "", "tips": "1"}]
    with path.open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return [row for row in rows if row["file"].startswith(folder + "/")]


def faults(layout_dict):
    """What the independent checker finds wrong with a Layout JSON."""
    return check(layout_dict)[1]
