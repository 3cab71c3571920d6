"""The speed of snakes, ears and the command line."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

import ete_reticulate as er
from ete_reticulate.formats.newick.writers import write_newick
from tests.support.naive_networks import PaperMethod

from .graphviz import HAS_DOT, dot_text
from .harness import ROOT, Row, in_process, timed
from .instances import HAS_SHARED, network_text, real_file, real_networks

_SAMPLE = 2_000
_FILE_TO_EARS = """
import time, ete_reticulate as er
er.layout_network(er.parse("((A,(B)#H1),(#H1,C));"), style="ear")
resting = megabytes("VmRSS")
started = time.perf_counter()
layout = er.layout_network(er.read({path!r}), style="ear")
print([time.perf_counter() - started, resting, int(layout.optimal)])
"""
_TIMED = """
import time
{setup}
started = time.perf_counter()
{work}
print(time.perf_counter() - started)
"""


def rows():
    yield _real_snakes()
    yield _against_the_paper()
    yield _known_minimum((1, 5000, 2000), {}, 1_434_175, 2)
    yield _known_minimum((1, 500, 300), {"ladder": 0.9}, 16_258, 10)
    with tempfile.TemporaryDirectory() as folder:
        yield from _ears(Path(folder))
        yield _small_drawing(Path(folder))
        yield _against_dot(Path(folder))


def _seconds_in_process(setup, work):
    return min(float(in_process(_TIMED.format(setup=setup, work=work))[0]) for _ in range(3))


def _real_snakes():
    work, target = "Snake, each real network", "proven, in no more time than `import ete3`"
    if not HAS_SHARED:
        return Row(work, target, "no reference data", None)
    results = [
        (*timed(partial(er.layout_network, network), 3), name) for name, network in real_networks()
    ]
    _, slowest, name = max(results, key=lambda result: result[1])
    proven, limit = sum(r[0].optimal for r in results), _seconds_in_process("", "import ete3")
    return Row(
        work,
        target,
        f"{proven} of {len(results)} proven; slowest {slowest:.3f} s (`{name}`); "
        f"`import ete3` {limit:.2f} s",
        proven == len(results) and slowest <= limit,
    )


def _against_the_paper():
    layout, ours = timed(partial(er.layout_network, er.parse(network_text(1, 200, 100))), 5)
    paper = PaperMethod(layout.to_dict())
    sample, seconds = timed(lambda: [*map(paper.crossings, islice(paper.rotations(), _SAMPLE))], 3)
    whole = seconds / len(sample) * 2 ** len(paper.apexes)
    return Row(
        f"Snake, `random_network(1, 200, 100)`, {len(paper.apexes)} apexes",
        "1,000 times faster than the paper's 2^|L| method",
        f"{ours:.4f} s against {whole:,.0f} s, extrapolated from {len(sample):,} rotations: "
        f"{whole / ours:,.0f}×",
        layout.optimal and whole >= 1000 * ours,
    )


def _called(size, shape):
    arguments = [*map(str, size), *(f"{key}={value}" for key, value in shape.items())]
    return f"`random_network({', '.join(arguments)})`"


def _known_minimum(size, shape, minimum, limit):
    network = er.parse(network_text(*size, **shape))
    layout, seconds = timed(partial(er.layout_network, network), 3)
    return Row(
        f"Snake, {_called(size, shape)}",
        f"{minimum:,} crossings, proven, in {limit} s",
        f"{layout.crossings:,}, {'proven' if layout.optimal else 'not proven'}, {seconds:.2f} s",
        layout.optimal and seconds <= limit and layout.crossings == minimum,
    )


def _file_to_ears(path):
    """Seconds, peak MB, MB above the resting process, and whether the result is proven."""
    runs = [in_process(_FILE_TO_EARS.format(path=str(path))) for _ in range(3)]
    (seconds, resting, proven), peak = min((json.loads(printed), peak) for printed, peak in runs)
    return seconds, peak, peak - resting, bool(proven)


def _ears(folder):
    small, large, base = (folder / name for name in ("small.nwk", "large.nwk", "base.nwk"))
    for shape in ({}, {"ladder": 1.0}):
        small.write_text(network_text(1, 10_000, 1_000, **shape))
        large.write_text(network_text(1, 100_000, 10_000, **shape))
        short, _, little, _ = _file_to_ears(small)
        seconds, peak, much, proven = _file_to_ears(large)
        if not shape:
            base.write_text(_base_tree(er.read(large)))
            limit = _seconds_in_process("import ete3", f"ete3.Tree({str(base)!r}, format=1)")
            yield Row(
                f"Ear, {_called((1, 100_000, 10_000), shape)}, file to layout",
                "3 times ete3's parse of the base tree; under 1 GB",
                f"{seconds:.2f} s against {limit:.2f} s: {seconds / limit:.1f}×; {peak:.0f} MB",
                proven and seconds <= 3 * limit and peak < 1000,
            )
        yield Row(
            f"Ear, {'ladder' if shape else 'random tree'}, 10,000 to 100,000 tips, file to layout",
            "13 times the time, 11 times the memory",
            f"{short:.2f} s to {seconds:.2f} s: {seconds / short:.1f}×; "
            f"{little:.0f} MB to {much:.0f} MB: {much / little:.1f}×",
            proven and seconds <= 13 * short and much <= 11 * little,
        )


def _base_tree(network):
    return write_newick(replace(network, edges=(), gamma=network.gamma * float("nan")))


def _draw_beside(path, other_command, folder):
    """The seconds that `draw` to SVG and another command take, as whole processes in turn."""
    draw = [Path(sys.executable).with_name("ete-reticulate"), "draw", path, "-o", folder / "a.svg"]
    # Python starts from cached bytecode, as after an install, even where writing it is turned off.
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "pyc")}
    jobs = [
        partial(subprocess.run, arguments, check=True, capture_output=True, env=env)
        for arguments in (draw, other_command)
    ]
    return map(min, zip(*[[timed(job)[1] for job in jobs] for _ in range(11)], strict=True))


def _ratio_row(work, target, most, seconds):
    ours, other = seconds
    measured = f"{ours:.3f} s against {other:.3f} s: {ours / other:.1f}×"
    return Row(work, target, measured, ours <= most * other)


def _small_drawing(folder):
    path, numpy = ROOT / "examples/data/hybrids.nwk", [sys.executable, "-c", "import numpy"]
    work, target = "`draw` of a 15-tip network to SVG", '3 times `python -c "import numpy"`'
    return _ratio_row(f"{work}, whole process", target, 3, _draw_beside(path, numpy, folder))


def _against_dot(folder):
    work, target = "`draw` of `coalre_h3n2.trees` to SVG, whole process", "2.5 times `dot -Tsvg`"
    if not (HAS_SHARED and HAS_DOT):
        return Row(work, target, "needs the reference data and Graphviz", None)
    path, graph = real_file("networks/coalre_h3n2.trees"), folder / "a.dot"
    graph.write_text(dot_text(er.read(path)))
    dot = ["dot", "-Tsvg", graph, "-o", folder / "b.svg"]
    return _ratio_row(work, target, 2.5, _draw_beside(path, dot, folder))
