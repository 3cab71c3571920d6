"""Column layouts: growth with size, large trees, many columns, and the time limit."""

import io
import subprocess
import tarfile
import tempfile
from pathlib import Path

import ete_reticulate as er

from .harness import ROOT, Row, in_process, timed
from .instances import columns_text, real_file

SIZES = (10_000, 100_000)
MOST_TIME_GROWTH, MOST_MEMORY_GROWTH = 13, 11
WEST_NILE = "columns/treetime_mugration_wnv_state.nexus"
FIRST_RELEASE = "1f5f657"

_LAY_OUT = """
import sys, time
sys.path[:0] = {first!r}
import ete_reticulate as er
er.layout_columns(er.parse("(A[&region=a]:1,B[&region=b]:2);"))
resting = megabytes("VmRSS")
seconds = []
for _ in range({repeats}):
    layout = None
    started = time.perf_counter()
    layout = er.layout_columns({path!r}, **{options!r})
    seconds.append(time.perf_counter() - started)
print(min(seconds), resting, layout.crossings, layout.lower_bound)
"""


def rows():
    yield _growth("random trees")
    yield _growth("ladders", ladder=1.0)
    yield _west_nile()
    yield _many_columns("mumps", "mumps_north_america", "division", most=452, least_bound=300)
    yield _many_columns("Ebola", "ebola_drc", "health_zone", most=1_837, least_bound=1_450)
    yield _large()
    yield _time_limit()


def _measure(text, repeats=1, first=(), **options):
    """From file to layout in a new process: seconds, peak MB, resting MB, crossings, bound.

    The package is looked for in the folders `first` before any other.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "tree.nwk"
        path.write_text(text, encoding="utf-8")
        printed, peak = in_process(
            _LAY_OUT.format(path=str(path), repeats=repeats, first=list(first), options=options)
        )
    seconds, resting, crossings, bound = printed.split()
    return float(seconds), peak, float(resting), int(crossings), int(bound)


def _growth(kind, **shape):
    texts = [columns_text(1, tips, 8, 0.05, **shape) for tips in SIZES]
    small, large = (_measure(text, 3, variant="v1", time_limit=None) for text in texts)
    little, much = (peak - resting for _, peak, resting, _, _ in (small, large))
    time, memory = large[0] / small[0], much / little
    return Row(
        f"V1 columns on {kind}, {SIZES[0]:,} to {SIZES[1]:,} tips",
        f"at most {MOST_TIME_GROWTH} times the time and {MOST_MEMORY_GROWTH} times the memory",
        f"{small[0]:.2f} s to {large[0]:.2f} s: {time:.1f}×; "
        f"{little:.0f} MB to {much:.0f} MB: {memory:.1f}×",
        time <= MOST_TIME_GROWTH and memory <= MOST_MEMORY_GROWTH,
    )


def _west_nile():
    work, target = "V2 on West Nile, sorted columns", "proven in about 3 s"
    if (path := real_file(WEST_NILE)) is None:
        return Row(work, target, "needs the reference data", None)
    layout, seconds = timed(lambda: er.layout_columns(path, "state", order="sorted"), 3)
    measured = f"{_result(layout.crossings, layout.lower_bound)}, in {seconds:.2f} s"
    return Row(work, target, measured, layout.optimal and seconds <= 3)


def _many_columns(virus, name, trait, most, least_bound):
    work = f"V2 with `auto` on the Auspice {virus} tree"
    target = f"at most {most:,} crossings, a bound of {least_bound:,}, in half the time of 0.1.0"
    path = real_file(f"columns/auspice_{name}.json")
    release = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True)
    if path is None or release.returncode:
        return Row(work, target, "needs the reference data and the git history", None)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(release.stdout)) as archive:
            archive.extractall(folder, filter="data")
        (before, *_), (seconds, _, _, crossings, bound) = (
            _measure(path.read_text("utf-8"), 3, first, by=trait, time_limit=None)
            for first in ([folder], [])
        )
    return Row(
        work,
        target,
        f"{_result(crossings, bound)}, in {seconds:.2f} s against {before:.2f} s",
        crossings <= most and bound >= least_bound and seconds <= before / 2,
    )


def _large():
    seconds, peak, _, crossings, bound = _measure(columns_text(1, 100_000, 8, 0.05, serial=True))
    return Row(
        "V2 with `auto`, 100,000 serial tips in 8 columns",
        "a drawing with a bound, in about 30 s and under 2 GB",
        f"{_result(crossings, bound)}, in {seconds:.1f} s and {peak:.0f} MB",
        seconds <= 30 and peak < 2048,
    )


def _time_limit(limit=3):
    """All subtrees of this tree overlap in time, and no proof comes within the limit."""
    network = er.parse(columns_text(1, 3_000, 3, 0.5))
    layout, seconds = timed(lambda: er.layout_columns(network, time_limit=limit))
    return Row(
        f"V2 with `auto` and a limit of {limit} s, 3,000 tips in 3 columns, rate 0.5",
        "within 20% of the limit",
        f"{_result(layout.crossings, layout.lower_bound)}, in {seconds:.2f} s",
        seconds <= 1.2 * limit,
    )


def _result(crossings, bound):
    return f"{crossings:,} crossings, " + ("proven" if bound == crossings else f"bound {bound:,}")
