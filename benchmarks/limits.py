"""Whether the time limit and the memory hold on inputs that cannot be solved in time."""

import json
import random
import signal
import subprocess
import sys
import tempfile
import time
from itertools import combinations
from pathlib import Path

from tests.support.max_cut import max_cut_network

from .harness import Row, in_process
from .instances import network_text

_SEARCH = """
import time, ete_reticulate as er
network = er.read({path!r})
er.layout_network(er.parse("((A,(B)#H1),(#H1,C));"))
def seconds(limit):
    started = time.perf_counter()
    layout = er.layout_network(network, style={style!r}, time_limit=limit)
    return [time.perf_counter() - started, layout.crossings, layout.lower_bound]
print(seconds({limit}))
"""


def _max_cut(vertices, edges, bundle=None):
    graph = random.Random(1).sample(list(combinations(range(vertices), 2)), edges)
    return max_cut_network(vertices, graph, bundle)[0]


def rows():
    ladder = network_text(1, 20_000, 2_000, ladder=1.0)
    work = (
        ("MAX-CUT construction, 30 vertices, 90 edges", _max_cut(30, 90), "horizontal"),
        ("the same with bundles of 20, 100 vertices, 600 edges", _max_cut(100, 600, 20), "snake"),
        ("`random_network(1, 20000, 2000, ladder=1.0)`", ladder, "snake"),
        ("the same", ladder, "mixed"),
        ("`random_network(1, 5000, 2000)`", network_text(1, 5_000, 2_000), "mixed"),
        ("the same", network_text(1, 5_000, 2_000), "free"),
        ("`random_network(1, 500, 100)`", network_text(1, 500, 100), "free"),
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "hard.nwk"
        for name, text, style in work:
            path.write_text(text)
            for limit in (2, 10):
                yield _limited(f"{style.capitalize()}, {name}", path, style, limit)
        path.write_text(ladder)
        yield _interrupted(path, "snake", "the snake search on the ladder")
        path.write_text(network_text(1, 150, 40))
        yield _interrupted(path, "free", "the free search of `random_network(1, 150, 40)`")


def _limited(work, path, style, limit):
    printed, peak = in_process(_SEARCH.format(path=str(path), style=style, limit=limit))
    seconds, crossings, bound = json.loads(printed)
    proof = "proven" if bound == crossings else f"bound {bound:,}"
    return Row(
        work,
        f"{limit} s, within 20%; under 2 GB",
        f"{seconds:.2f} s, {peak:.0f} MB; {crossings:,} crossings, {proof}",
        seconds <= 1.2 * limit and peak < 2000,
    )


def _interrupted(path, style, work):
    command = [sys.executable, "-m", "ete_reticulate", "draw", path, "-o", path.with_suffix(".svg")]
    waits, statuses = [], set()
    for pause in (1.5, 2.5, 4):
        with subprocess.Popen(
            [*command, "--style", style],
            stderr=subprocess.DEVNULL,
            # A shell's background jobs inherit an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            time.sleep(pause)
            process.send_signal(signal.SIGINT)
            sent = time.perf_counter()
            statuses.add(process.wait())
            waits.append(time.perf_counter() - sent)
    left = len(list(path.parent.iterdir())) - 1
    return Row(
        f"Ctrl-C during {work}",
        "exit within 1 s, no file left",
        f"slowest of three {max(waits):.2f} s; {left} files left",
        max(waits) <= 1 and not left and statuses == {130},
    )
