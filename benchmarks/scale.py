"""Pictures of very large column trees: time, memory, file size, and the page in a browser."""

import shutil
import tempfile
import time
from pathlib import Path

from tests.support.generate import random_columns

from .harness import Row, in_process, timed

LARGE, HUGE = 100_000, 1_000_000
MOST_PARSES, MOST_PAGE_MB, MOST_SECONDS_TO_USE = 3, 15, 5
MOST_GROWTH, MOST_MEMORY_MB, MOST_SVG_MB = 12, 2048, 20

_COMMAND = """
import sys
from ete_reticulate.cli.main import main
if status := main(["columns", {tree!r}, "--by", "region", "-o", {picture!r}]):
    sys.exit(status)
"""
_PARSE = """
import time, ete3
started = time.perf_counter()
ete3.Tree({tree!r}, format=1)
print(time.perf_counter() - started)
"""
_TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def rows():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        large = write_tree(folder, LARGE)
        yield from _page(large)
        yield _growth(large, write_tree(folder, HUGE))


def write_tree(folder, tips):
    """The generator's own writer takes quadratic time on a tree this deep."""
    parent, when, column = random_columns(1, tips, 8, 0.01, serial=True)
    children = [[] for _ in parent]
    for node, above in enumerate(parent):
        if above is not None:
            children[above].append(node)
    words, waiting = [], [";\n", parent.index(None)]
    while waiting:
        if isinstance(node := waiting.pop(), str):
            words.append(node)
            continue
        length = "" if parent[node] is None else f":{when[node] - when[parent[node]]:.7f}"
        waiting.append(
            f"{')' if children[node] else f't{node}'}[&region=c{column[node]:02d}]{length}"
        )
        for child in reversed(children[node]):
            waiting += [child, "(" if child == children[node][0] else ","]
    path = folder / f"{tips}.nwk"
    path.write_text("".join(words), encoding="utf-8")
    return path


def _draw(tree, suffix, repeats):
    """The whole process: its seconds, its peak memory in MB, and the picture."""
    picture = tree.with_suffix(suffix)
    code = _COMMAND.format(tree=str(tree), picture=str(picture))
    (_, peak), seconds = timed(lambda: in_process(code), repeats)
    return seconds, peak, picture


def _megabytes(path):
    return path.stat().st_size / 1e6


def _page(tree):
    seconds, _, page = _draw(tree, ".html", 3)
    parse = min(float(in_process(_PARSE.format(tree=str(tree)))[0]) for _ in range(3))
    yield Row(
        f"`columns` on {LARGE:,} serial tips to HTML, whole process",
        f"at most {MOST_PARSES} times ete3's parse; at most {MOST_PAGE_MB} MB",
        f"{seconds:.1f} s against {parse:.1f} s: {seconds / parse:.1f}×; {_megabytes(page):.1f} MB",
        seconds <= MOST_PARSES * parse and _megabytes(page) <= MOST_PAGE_MB,
    )
    work = "That page in Chromium, from opening it to seeing a tip that was searched for"
    target = f"within {MOST_SECONDS_TO_USE} s"
    if (chromium := shutil.which("chromium")) is None:
        yield Row(work, target, "needs Chromium", None)
    else:
        seconds = _seconds_to_find(chromium, page, f"t{LARGE - 1}")
        yield Row(work, target, f"{seconds:.1f} s", seconds <= MOST_SECONDS_TO_USE)


def _seconds_to_find(chromium, path, name):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-gpu"]
        ).new_page()
        started = time.perf_counter()
        page.goto(path.as_uri())
        page.evaluate(_TWO_FRAMES)
        page.fill("#search", name)
        page.locator("#labels").get_by_text(name, exact=True).wait_for()
        return time.perf_counter() - started


def _growth(large, huge):
    little, _, _ = _draw(large, ".svg", 3)
    much, peak, picture = _draw(huge, ".svg", 1)
    return Row(
        f"`columns` on {HUGE:,} serial tips to SVG, whole process",
        f"at most {MOST_GROWTH} times the time of {LARGE:,}; under 2 GB; at most {MOST_SVG_MB} MB",
        f"{much:.1f} s against {little:.1f} s: {much / little:.1f}×; {peak:,.0f} MB; "
        f"a file of {_megabytes(picture):.1f} MB",
        much <= MOST_GROWTH * little
        and peak < MOST_MEMORY_MB
        and _megabytes(picture) <= MOST_SVG_MB,
    )
