"""The free style on the real networks, side by side with Graphviz's dot."""

from functools import cache, partial

import ete_reticulate as er

from .graphviz import HAS_DOT, dot_crossings
from .harness import Row, table, timed
from .instances import HAS_SHARED, real_file, real_files, real_networks

_FLU = {"treeknit_h3n2_arg.nwk": 26, "coalre_h1n1pdm.trees": 49, "coalre_h3n2.trees": 91}
_SECONDS_FOR_FLU = 3
_MUELLER, _MOST_FOR_MUELLER = "recombination_muller_2022.phy", 2_050
_PHYLOSKETCH, _SECONDS_FOR_PHYLOSKETCH = "phylosketch_huson2025_benchmark.txt", 2
_FEW_EDGES = 14


@cache
def _network(name):
    return er.read(real_file(f"networks/{name}"))


@cache
def _free(name, time):
    return timed(partial(er.layout_network, _network(name), style="free", time=time))


def _result(layout, seconds):
    proof = "proven" if layout.optimal else f"bound {layout.lower_bound:,}"
    return f"{layout.crossings:,}, {proof}, {seconds:.2f} s"


def rows():
    if not HAS_SHARED:
        yield Row("The free style", "", "no reference data", None)
        return
    for name, minimum in _FLU.items():
        layout, seconds = _free(name, "auto")
        met = layout.optimal and layout.crossings == minimum and seconds <= _SECONDS_FOR_FLU
        target = f"{minimum}, proven, in {_SECONDS_FOR_FLU} s"
        yield Row(f"`{name}`", target, _result(layout, seconds), met)
    layout, seconds = _free(_MUELLER, "auto")
    met = layout.crossings <= _MOST_FOR_MUELLER
    yield Row(f"`{_MUELLER}`", f"at most {_MOST_FOR_MUELLER:,}", _result(layout, seconds), met)
    if HAS_DOT:
        yield _small_networks()
        yield _phylosketch()
    else:
        yield Row("Against `dot`", "", "Graphviz is not installed", None)


def _against_dot(networks, limit):
    """The layouts, and dot's crossings."""
    lay_out = partial(er.layout_network, style="free", time="free", time_limit=limit)
    return [*map(lay_out, networks)], [*map(dot_crossings, networks)]


def _sums(layouts, by_dot):
    ours, proven = (sum(getattr(each, key) for each in layouts) for key in ("crossings", "optimal"))
    return f"{ours:,} crossings against {sum(by_dot):,}; {proven} of {len(layouts)} proven"


def _small_networks():
    networks = [network for _, network in real_networks() if 0 < len(network.edges) <= _FEW_EDGES]
    layouts, by_dot = _against_dot(networks, 10)
    worse = sum(layout.crossings > count for layout, count in zip(layouts, by_dot, strict=True))
    return Row(
        f'`time="free"`, each real network of up to {_FEW_EDGES} edges',
        "none has more crossings than `dot`",
        f"{worse} have more; in all {_sums(layouts, by_dot)}",
        not worse,
    )


def _phylosketch():
    networks = list(er.read_all(real_file(f"networks/{_PHYLOSKETCH}")))
    layouts, by_dot = _against_dot(networks, _SECONDS_FOR_PHYLOSKETCH)
    return Row(
        f'`time="free"`, PhyloSketch\'s {len(networks)}, {_SECONDS_FOR_PHYLOSKETCH} s each',
        "half of `dot`'s crossings",
        _sums(layouts, by_dot),
        2 * sum(layout.crossings for layout in layouts) <= sum(by_dot),
    )


def lines():
    """One network of each file, unless its default picture has at most one crossing."""
    header = ("File", "Edges", "Snake counts", "Snake shows", "`dot`", "Free", '`time="free"`')
    return table(header, filter(None, map(_comparison, real_files() if HAS_SHARED else ())))


def _comparison(path):
    network = _network(path.name)
    snake = er.layout_network(network)
    if snake.total_crossings <= 1:
        return None
    dot = "{:,}, {:.2f} s".format(*timed(partial(dot_crossings, network))) if HAS_DOT else ""
    counts = (len(network.edges), snake.crossings, snake.total_crossings)
    results = (_result(*_free(path.name, time)) for time in ("auto", "free"))
    return f"`{path.name}`", *(f"{count:,}" for count in counts), dot, *results
