import gzip
import sys
from collections import defaultdict

import msprime
import pytest
import tskit

import ete_reticulate as er
from ete_reticulate.model.times import node_times
from tests.support.cli import run_cli
from tests.support.shared import faults

pytestmark = pytest.mark.filterwarnings("error")


def simulated(seed=1, rate=0.004, samples=3, **options):
    return msprime.sim_ancestry(
        samples, sequence_length=100, recombination_rate=rate, random_seed=seed, **options
    )


def made(times, samples, edges):
    tables = tskit.TableCollection(10)
    for node, time in enumerate(times):
        tables.nodes.add_row(flags=int(node in samples), time=time)
    for edge in edges:
        tables.edges.add_row(*edge)
    tables.sort()
    return tables.tree_sequence()


def inherited(network):
    """For each parent and child, by tskit's IDs: the span of genome, and the gamma."""
    ids = [each.get("node") for each in network.annotations]
    parents = network.tree.parent.tolist()
    arcs = [(up, v, network.annotations[v], network.gamma[v]) for v, up in enumerate(parents)]
    arcs += [(edge.source, edge.target, edge.annotations, edge.gamma) for edge in network.edges]
    return {
        (int(ids[up]), int(ids[down])): (float(notes["span"]), gamma)
        for up, down, notes, gamma in arcs
        if "span" in notes
    }


@pytest.mark.parametrize("seed", range(1, 21))
def test_the_graph_is_the_union_of_the_trees(seed):
    sequence = simulated(seed)
    spans, totals = defaultdict(float), defaultdict(float)
    for tree in sequence.trees():
        for child, parent in tree.parent_dict.items():
            spans[parent, child] += tree.span
            totals[child] += tree.span
    layout = er.layout_network(sequence)
    network, found = layout.network, inherited(layout.network)
    assert {pair: span for pair, (span, _) in found.items()} == spans
    for (_, child), (span, gamma) in found.items():
        assert span == totals[child] or gamma == pytest.approx(span / totals[child])
    assert sorted(network.leaf_names) == list("012345")
    time = node_times(network).time
    for age, notes in zip(time.max() - time, network.annotations, strict=True):
        assert "node" not in notes or age == pytest.approx(sequence.node(int(notes["node"])).time)
    assert not faults(layout.to_dict())


@pytest.mark.parametrize("seed", range(1, 11))
def test_a_recombination_of_a_full_arg_is_one_hybrid(seed):
    sequence = simulated(seed, record_full_arg=True)
    halves = sum(bool(node.flags & msprime.NODE_IS_RE_EVENT) for node in sequence.nodes())
    network = er.layout_network(sequence).network
    assert len(network.hybrids) == len(network.edges) == halves / 2
    assert len(network.leaf_names) == 6


def test_intervals_between_one_pair_are_one_edge():
    edges = [(0, 1, 2, 0), (7, 10, 2, 0), (1, 7, 3, 0), (0, 10, 2, 1), (0, 10, 3, 2)]
    (edge,) = er.layout_network(made([0, 0, 1, 2], {0, 1}, edges)).network.edges
    assert (edge.annotations["intervals"], edge.gamma) == (("0-1", "7-10"), 0.4)


def test_several_roots_and_a_sampled_ancestor():
    sequence = made([0, 0, 0, 1, 3], {0, 1, 2, 3}, [(0, 10, 3, 0), (0, 10, 4, 1), (0, 10, 4, 2)])
    network = er.layout_network(sequence).network
    time = node_times(network).time
    ages = {name: 3 - time[network.names.index(name)] for name in network.leaf_names}
    assert ages == {"0": 0, "1": 0, "2": 0, "3": 1}
    assert "2 roots" in network.notes[0]


def test_one_tree_and_the_populations():
    demography = msprime.Demography()
    demography.add_population(name="Isle", initial_size=1)
    sequence = simulated(demography=demography, rate=0.02)
    network = er.layout_network(sequence.last()).network
    assert set(inherited(network)) == {(up, v) for v, up in sequence.last().parent_dict.items()}
    assert {each["population"] for each in network.annotations} == {"Isle"}


def test_files(tmp_path):
    sequence, path = simulated(), tmp_path / "run.trees"
    sequence.dump(path)
    (tmp_path / "run.gz").write_bytes(gzip.compress(path.read_bytes()))
    assert len(er.read(path).edges) == len(er.read(tmp_path / "run.gz").edges) > 0
    assert run_cli("draw", path, "-o", tmp_path / "a.svg").status == 0
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(er.InputError, match="tskit cannot read"):
        er.read(path)
    (tmp_path / "run.tsz").write_bytes(b"PK\x03\x04")
    with pytest.raises(er.InputError, match="tsunzip"):
        er.read(tmp_path / "run.tsz")


def test_without_the_extra(tmp_path, monkeypatch):
    simulated().dump(tmp_path / "run.trees")
    monkeypatch.setitem(sys.modules, "tskit", None)
    with pytest.raises(er.InputError, match=r"tskit tree sequence.*pip install"):
        er.read(tmp_path / "run.trees")


def test_too_large_to_draw():
    sequence = msprime.sim_ancestry(50, sequence_length=1e5, recombination_rate=2e-3, random_seed=1)
    with pytest.raises(er.InputError, match=r"keep_intervals.*simplify"):
        er.layout_network(sequence)
    notes = er.layout_network(sequence.keep_intervals([[0, 5000]]), time_limit=0.01).network.notes
    assert any("keep_intervals" in note for note in notes)


def test_no_edges():
    with pytest.raises(er.InputError, match="no edges"):
        er.layout_network(made([0, 0], {0, 1}, []))
