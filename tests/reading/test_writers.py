import io
import random
from dataclasses import replace

import numpy as np
import pytest

from ete_reticulate.api.reading import parse, read_all
from ete_reticulate.formats.newick import writers
from ete_reticulate.formats.newick.writers import write_newick, write_nexus
from ete_reticulate.model.builder import NetworkBuilder
from tests.support.networks_equal import contents

pytestmark = pytest.mark.filterwarnings("ignore:(?s).*(no name|add up to)")

PIECES = [*"ab1 _'\"(),:;[]{}#=&\\\n\tü<", "#H1", "''", "[&", "NA", "%", "%41", " #0.5"]
KEYS = ["k", "k", "support", "name", "base_edge", "hybrid_tip", "written_by"]


def odd_text(rng):
    return "".join(rng.choices(PIECES, k=rng.randrange(4)))


def odd_annotations(rng):
    values = [odd_text(rng), (), (odd_text(rng), (odd_text(rng),)), "true", "5"]
    return {rng.choice(KEYS) + odd_text(rng): rng.choice(values) for _ in range(rng.randrange(3))}


def odd_network(rng):
    """Any DAG, with parallel edges, many parents, missing numbers and hostile text."""
    builder, parent_counts = NetworkBuilder(), rng.choice([[1], [1, 1, 2, 3]])
    for node in range(rng.randint(2, 9)):
        tag = rng.choice(["", "", "H1", "LGT1", "7", "no good"])
        builder.add_node(odd_text(rng), tag=tag, annotations=odd_annotations(rng))
        parents = rng.choice(parent_counts) if node else 0
        for _ in range(parents):
            edge = builder.add_edge(
                rng.randrange(node),
                node,
                length=rng.choice([None, 0.0, -1e-300, rng.random()]),
                support=rng.choice([None, 95.0]),
                gamma=rng.choice([None, None, None, 0.25, 0.5, 1e-7]),
                annotations=odd_annotations(rng),
            )
            if rng.random() < 0.2:
                builder.forced.add(edge)
    return builder.build(name=odd_text(rng))


def test_writing_then_reading_gives_the_same_network():
    for seed in range(600):
        network = odd_network(random.Random(seed))
        for write in (write_newick, write_nexus):
            assert contents(parse(write(network))) == contents(network), write(network)


@pytest.mark.parametrize(
    "text",
    [
        "((A:1.0,(B)x#H7:0.1:90.0:0.7),(x#H7:::0.3,C:0.30000000000000004))root;\n",
        "'one tip':1.0[&&NHX:a=b];\n",
        "'';\n",
        "((A,(B)#H1[&hybrid_tip=true]:::0.7),(#H1:::0.3,C));\n",
        "('a b'[&host=pig,range={1,2},note=\"x,y\"]:1.0,(B)#R2,#R2);\n",
        "(A:1.0[&&NHX:S=Homo sapiens:D=N],B);\n",
    ],
)
def test_text_is_kept(text):
    assert write_newick(parse(text)) == text


def test_the_children_move_to_the_base_edge_and_follow_the_order():
    network = parse("((A,(B)#H1:::0.25),(#H1,C));")
    assert write_newick(network) == "((A,#H1:::0.25),((B)#H1:::0.75,C));\n"
    mirrored = network.reordered(-np.arange(len(network)))
    assert parse(write_newick(mirrored)).leaf_names == ["C", "B", "A"]


def test_a_forest_gets_a_root_and_dates_give_lengths():
    builder = NetworkBuilder()
    a, b, _ = (
        builder.add_node(name, date=date) for name, date in zip("ABC", (1, 4, 2), strict=True)
    )
    builder.add_edge(a, b)
    assert write_newick(builder.build(forest=True)) == "((B:3.0)A,C);\n"


def test_many_networks_in_one_nexus_file():
    networks = [parse("(A,B);"), replace(parse("(C,D);"), name="it's")]
    statements = [writers.nexus_statement(network, k) for k, network in enumerate(networks, 1)]
    text = writers.NEXUS_HEAD + "".join(statements) + writers.NEXUS_FOOT
    assert [network.name for network in read_all(io.StringIO(text))] == ["network1", "it's"]


def test_other_libraries_read_what_is_written():
    import dendropy
    from Bio import Phylo

    network = parse("(('a b'[&host=pig]:1,B:2):3,C:4);")
    tree = dendropy.Tree.get(data=write_nexus(network), schema="nexus")
    assert tree.leaf_nodes()[0].annotations.get_value("host") == "pig"
    assert Phylo.read(io.StringIO(write_newick(network)), "newick").distance("a b", "C") == 8


@pytest.mark.parametrize("note", ["[&host=pig]", "[&&NHX:host=pig]"])
def test_nexus_keeps_gammas_and_supports_out_of_the_way_of_other_libraries(note):
    import dendropy
    from Bio import Phylo

    network = parse(f"tree-1 = ((A{note}:2,(B:1)#H1:1:90:0.7):1:95,(#H1:1::0.3,C:2):1);")
    text = write_nexus(network)
    assert contents(parse(text)) == contents(network)
    tree = dendropy.Tree.get(data=text, schema="nexus")
    assert [leaf.distance_from_root() for leaf in tree.leaf_node_iter()] == [3, 3, 2, 3]
    assert tree.leaf_nodes()[2].annotations.get_value("gamma") == "0.3"
    assert Phylo.read(io.StringIO(text), "nexus").distance("B", "C") == 6


def test_a_tree_20000_deep():
    text = "(" * 20_000 + "A" + "".join(f",t{k})" for k in range(20_000)) + ";\n"
    assert write_newick(parse(text)) == text
    assert parse(text, outgroup="A").leaf_names[:2] == ["A", "t0"]
