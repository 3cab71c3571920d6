import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from ete_reticulate.api.reading import parse
from ete_reticulate.formats.newick.writers import write_newick
from ete_reticulate.model.builder import NetworkBuilder
from ete_reticulate.model.edits.rooting import rooted_on
from ete_reticulate.model.errors import InputError
from tests.support.networks_equal import flows, tips_below

SNAQ = "(C,D,((O,(E,#H7:::0.25):1):2,(B,(A)#H7:::0.75):3):4);"


@pytest.mark.parametrize(
    ("text", "outgroup", "expected"),
    [
        (SNAQ, "O", "(O,((E,#H7:::0.25):1.0,((B,(A)#H7:::0.75):3.0,(C,D):4.0):2.0));"),
        (SNAQ, "C,D", "((C,D):2.0,((O,(E,#H7:::0.25):1.0):2.0,(B,(A)#H7:::0.75):3.0):2.0);"),
        ("((A:1,B:2):3,(C:4,D:5):6);", "C", "(C:2.0,(D:5.0,(A:1.0,B:2.0):9.0):2.0);"),
        ("((A:1,B:2):3,(C:4,D:5):6);", ["D", "C"], "((A:1.0,B:2.0):3.0,(C:4.0,D:5.0):6.0);"),
        ("(((A:1,B_b:2):3,C:4):5);", "B b", "(B_b:1.0,(A:1.0,C:7.0):1.0);"),
        ("(A,B,(C,(D,E)90)80);", "E", "(E,(D,(C,(A,B)80)90));"),
        ("(A,B,'C,D');", "C,D", "('C,D',(A,B));"),
    ],
)
def test_rooting(text, outgroup, expected):
    assert write_newick(parse(text, outgroup=outgroup)).strip() == expected


def test_the_old_root_may_sit_on_a_minor_edge():
    network = parse("(#H1:1::0.25,(A:1,((B:1)#H1:1,C:1):1):2);", outgroup="A")
    assert (network.edges[0].length, flows(network)) == (3, [("BC", "B", 0.25)])


@pytest.mark.parametrize(
    ("outgroup", "message"),
    [
        ("A", "cannot be rooted on A.*below the hybrid #H7.*among C, D, O, E, B"),
        ("Oo", "No node is named 'Oo'. Did you mean 'O'"),
        ("C,O", "No edge parts C, O"),
        ("A,B,C,D,E,O", "not all"),
    ],
)
def test_refusals(outgroup, message):
    with pytest.raises(InputError, match=message):
        parse(SNAQ, outgroup=outgroup)


def splits(network, read):
    """What `read` finds at each inner node, by the side of its edge that lacks the tip A."""
    tips, found = set(network.leaf_names), {}
    for node in range(1, len(network)):
        side = set(tips_below(network, node))
        side = tips - side if "A" in side else side
        if 1 < len(side) < len(tips) - 1:
            found.setdefault("".join(sorted(side)), set()).add(read(network, node))
    return found


@pytest.mark.parametrize(
    ("form", "read"),
    [
        ("[&prob={}]:1", lambda n, v: n.annotations[v].get("prob")),
        ('[&prob(percent)="{}"]:1', lambda n, v: n.annotations[v].get("prob(percent)")),
        (":1[&length_mean={}]", lambda n, v: n.annotations[v].get("length_mean")),
        ("[&label={}]:1", lambda n, v: n.annotations[v].get("label")),
        (":1[&&NHX:B={}]", lambda n, v: n.annotations[v].get("B")),
        ("'[pp1={}]':1", lambda n, v: n.names[v][5:-1]),
        ("{}:1", lambda n, v: n.names[v]),
        (":1[{}]", lambda n, v: f"{n.support[v]:g}"),
    ],
)
def test_a_support_stays_with_its_split_on_any_root(form, read):
    ef, def_, cdef = (form.format(value) for value in (61, 72, 83))
    unrooted = f"(A:1,B:1,(C:1,(D:1,(E:1,F:1){ef}){def_}){cdef});"
    rooted = f"((A:1,B:1){cdef},(C:1,(D:1,(E:1,F:1){ef}){def_}):1);"
    expected = {"EF": {"61"}, "DEF": {"72"}, "CDEF": {"83"}}
    for outgroup in [*"ABCDEF", "E,F"]:
        assert splits(parse(unrooted, outgroup=outgroup), read) == expected
        assert splits(parse(rooted, outgroup=outgroup), read) == expected


def test_traits_and_origins_stay_with_their_nodes():
    tree = parse("(A,B,(C,(D,E)de[&host=bat,host.prob=0.8,prob=0.6])cde[&host=pig,prob=0.9]);")
    rooted = rooted_on(tree, "E")
    facts = dict(zip(rooted.names, rooted.annotations, strict=True))
    assert facts["de"] == {"host": "bat", "host.prob": "0.8"}
    assert facts["cde"] == {"host": "pig", "prob": "0.6"}
    assert rooted.origin[0] == -1
    assert [tree.names[node] for node in rooted.origin[1:]] == list(rooted.names[1:])


def random_semi_directed(rng):
    """Three edges at the top, every node named, and hybrids that may stack."""
    arcs = [("n0", "n1"), ("n0", "n2"), ("n0", "n3")]
    for step in range(rng.randint(1, 7)):
        first, second = sorted(rng.sample(range(len(arcs)), 2))
        (a, b), (c, d), u, v = arcs[first], arcs[second], f"u{step}", f"v{step}"
        reticulate = rng.random() < 0.4 and not nx.has_path(nx.DiGraph(arcs), d, a)
        arcs[first] = (a, u)
        arcs += [(u, b), (u, v)]
        if reticulate:
            arcs[second] = (c, v)
            arcs.append((v, d))
    builder = NetworkBuilder()
    number = {name: builder.add_node(name) for name in nx.DiGraph(arcs)}
    for tail, head in arcs:
        builder.add_edge(number[tail], number[head], length=1)
    return builder.build()


def semi_directed(network):
    """The directed edges into hybrids, and the other edges without direction or root."""
    directed, undirected, at_root = Counter(), Counter(), []
    for tail, head in zip(*network.arcs(), strict=True):
        ends = network.names[tail], network.names[head]
        if not ends[0]:
            at_root.append(ends[1])
        elif head in network.hybrids:
            directed[ends] += 1
        else:
            undirected[frozenset(ends)] += 1
    return directed, undirected + Counter([frozenset(at_root)] if at_root else [])


def can_be_root(network, tip):
    """From the definition: directed away from the tip, no other edge may enter a hybrid."""
    directed, undirected = semi_directed(network)
    reached = nx.node_connected_component(nx.Graph(map(tuple, undirected)), tip)
    return not reached & {head for _, head in directed}


def test_rooting_keeps_the_semi_directed_network():
    outcomes = Counter()
    for seed in range(120):
        network = random_semi_directed(random.Random(seed))
        for tip in network.leaf_names:
            outcomes[possible := can_be_root(network, tip)] += 1
            if not possible:
                with pytest.raises(InputError, match="below the hybrid"):
                    rooted_on(network, tip)
                continue
            rooted = rooted_on(network, tip)
            assert (rooted.names[1], rooted.tree.child_count[0]) == (tip, 2)
            assert semi_directed(rooted) == semi_directed(network)
            assert np.nansum(rooted.length) == np.nansum(network.length)
            assert rooted_on(rooted, tip) is rooted
    assert min(outcomes[True], outcomes[False]) > 50
