"""What we write, as other programs read it."""

import io
import random
import re
from dataclasses import replace

import dendropy
import ete3
import pytest
from Bio import Phylo

import ete_reticulate as er
from ete_reticulate.formats.newick.writers import write_newick, write_nexus
from ete_reticulate.model.builder import NetworkBuilder
from tests.support.networks_equal import contents

TRAITS = {
    "host": ["pig", "Sus scrofa", "a,b", "x:y", "(z)", "Côte d'Ivoire", "[1];"],
    "height_95%_HPD": [("0.5", "1.5"), ()],
    "prob(percent)": ["95"],
    "name": ["another"],
    "dist": ["7"],
    "support": ["3"],
}


def random_tree(seed, *, tip_names, inner_names):
    """Polytomies and single children, with supports and traits on any share of the nodes."""
    rng, builder = random.Random(seed), NetworkBuilder()
    parents = [rng.randrange(node) if node else -1 for node in range(rng.randint(3, 14))]
    supported, annotated = rng.choice([0, 0.5, 1]), rng.choice([0, 0.5])
    for node, parent in enumerate(parents):
        is_inner = node in parents
        name = rng.choice(inner_names if is_inner else tip_names).format(node)
        traits = {k: rng.choice(v) for k, v in TRAITS.items() if rng.random() < annotated}
        builder.add_node(name, annotations={} if is_inner and name else traits)
        if parent >= 0:
            length = rng.choice([0.0, 2.0, 1e-7, 1e17, -0.5, rng.random()])
            has_support = is_inner and rng.random() < supported
            support = rng.choice([0, 95, 100, rng.random()]) if has_support else None
            builder.add_edge(parent, node, length=length, support=support)
    return builder.build()


def rows(network):
    """Each node but the root, in preorder, as its name, length and support."""
    given = contents(network)
    return [(name, *row[:2]) for name, row in zip(given["names"], given["numbers"], strict=True)][
        1:
    ]


def without_support_beside_names(network):
    """A node has one label, so DendroPy and Bio.Phylo see a named node's name alone."""
    return [(name, length, None if name else support) for name, length, support in rows(network)]


def from_dendropy(text, schema):
    tree = dendropy.Tree.get(data=text, schema=schema, preserve_underscores=True)
    result = []
    for node in list(tree.preorder_node_iter())[1:]:
        label = node.taxon.label if node.is_leaf() else node.label or ""
        is_support = label[:1].isdigit() and not node.is_leaf()
        result.append(
            ("", node.edge.length, float(label)) if is_support else (label, node.edge.length, None)
        )
    return result


def from_biopython(text, schema):
    clades = list(Phylo.read(io.StringIO(text), schema).find_clades(order="preorder"))
    return [(clade.name or "", clade.branch_length, clade.confidence) for clade in clades[1:]]


PLAIN = ["t{}", "Homo_sapiens_{}", "A/Ohio/{}|2020-01", "1{}"]
QUOTED = [*PLAIN, "tip {}", "a,b (c):{}", "Ñandú #{}"]


@pytest.mark.parametrize("inner_names", [[""], ["", "n{}"]])
def test_dendropy_and_biopython_read_back_random_trees(inner_names):
    for seed in range(60):
        tree = random_tree(seed, tip_names=[*QUOTED, "O'Hara {}"], inner_names=inner_names)
        expected, newick = without_support_beside_names(tree), write_newick(tree)
        assert from_dendropy(newick, "newick") == expected, newick
        assert from_biopython(newick, "newick") == expected, newick
        assert from_dendropy(write_nexus(tree), "nexus") == expected, write_nexus(tree)
        # Bio.Phylo's NEXUS reader does not know quotes.
        tree = random_tree(seed, tip_names=PLAIN, inner_names=inner_names)
        text = write_nexus(tree)
        assert from_biopython(text, "nexus") == without_support_beside_names(tree), text


def test_ete_reads_back_random_trees_with_its_defaults():
    for seed in range(100):
        tree = random_tree(seed, tip_names=PLAIN, inner_names=[""])
        nodes = list(ete3.Tree(write_newick(tree)).traverse("preorder"))[1:]
        expected = [(name, length, 1.0 if s is None else s) for name, length, s in rows(tree)]
        assert [(node.name, node.dist, node.support) for node in nodes] == expected


def test_ete_reads_back_inner_names_together_with_supports():
    for seed in range(100):
        tree = random_tree(seed, tip_names=QUOTED, inner_names=["n{}", "clade {}"])
        read = ete3.Tree(write_newick(tree), format=1, quoted_node_names=True)
        expected = [(name, length, 1.0 if s is None else s) for name, length, s in rows(tree)]
        assert [(n.name, n.dist, n.support) for n in read.traverse("preorder")][1:] == expected


def test_a_support_is_written_as_a_label_and_comes_back_as_a_support():
    for source in ("((a:1,b:1):0.5[88],c:2);", ete3.Tree("((a:1,b:1)88:0.5,c:2);")):
        network = er.parse(source) if isinstance(source, str) else er.layout_network(source).network
        for write in (write_newick, write_nexus):
            assert ")88:0.5" in write(network)
            assert rows(er.parse(write(network)))[0] == ("", 0.5, 88)


def test_a_support_with_no_length_is_never_taken_for_one():
    tree = er.parse("((a,b)::88,c);")
    assert from_biopython(write_newick(tree), "newick")[0] == ("", None, 88)
    assert not from_biopython(write_nexus(tree), "nexus")[0][1]


def test_ete_gets_traits_as_features():
    assert (ete3.Tree(write_newick(er.parse("(a[&host=pig]:1,b:1);"))) & "a").host == "pig"


def gammas_for_phylonetworks(nexus):
    """Its NEXUS reader gives the last match of this pattern to the childless occurrence."""
    return {int(k): float(g) for k, g in re.findall(r"#H(\d+)\[&gamma=(\d+\.\d+)", nexus)}


@pytest.mark.parametrize(
    ("minor", "major"), [(0.3, 0.7), (1.5e-7, 1 - 1.5e-7), (0.3333, 0.6666), (0.5, 0.5), (0.9, 0.1)]
)
def test_phylonetworks_gives_the_gamma_in_nexus_to_the_right_edge(minor, major):
    for text in (
        f"((c,#H1:::{minor}),((b)##H1:::{major},a));",
        f"((b)##H1:::{major},#H1:::{minor});",
    ):
        network = er.parse(text)
        assert gammas_for_phylonetworks(write_nexus(network)) == {1: minor}
        assert contents(er.parse(write_nexus(network))) == contents(network)


def without_comments(text):
    return re.sub(r"\[&[^\]]*\]", "", text).strip()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((a,(b)##H1:::0.25),(#H1:::0.75,c));", "((a,(b)#H1:::0.25),(#H1:::0.75,c));"),
        ("((a:2,b#H1:1),(#H1:1,c:2));", "((a:2.0,(b:0)#H1:1.0),(#H1:1.0,c:2.0));"),
        ("((a)#0,(b)#H0,(c)#H1,#0,#H0,#H1);", "((a)#H2,(b)#H3,(c)#H1,#H2,#H3,#H1);"),
        ("((a)#H-8,(b)#LGT4,(c)#R4,#H-8,#LGT4,#R4);", "((a)#H1,(b)#LGT4,(c)#H2,#H1,#LGT4,#H2);"),
        ("((a)h[&phi=0.75],h);", "((a)#H1:::0.75,#H1:::0.25);"),
        ('((a[&note="x]y"])#H1:1:90,#H1);', "((a)#H1:1.0:90.0,#H1);"),
    ],
)
def test_past_the_comments_a_network_is_plain_rich_newick(text, expected):
    network = er.parse(text)
    assert without_comments(write_newick(network)) == expected
    assert contents(er.parse(write_newick(network))) == contents(network)
    # PhyloNetworks stops at any comment in a network that does not open with an ampersand.
    assert not re.search(r"\[[^&]", write_nexus(network).partition("(")[2])


def test_a_name_shared_with_a_tip_does_not_come_back_as_a_hybrid():
    tree = er.parse("((a,(b)'x'),(x,c));")
    assert contents(er.parse(write_newick(tree))) == contents(tree)


def test_numbers_have_no_exponent_which_phylonet_would_refuse():
    network = er.parse("((a:1e-7,(b:2.5e20)#H1:1::0.99999):1,(#H1:3e-12::1e-5,c:2):1);")
    for write in (write_newick, write_nexus):
        assert not re.search(r"\de", write(network))
        assert contents(er.parse(write(network))) == contents(network)


@pytest.mark.parametrize("name", ["tree-1", "H3N2 (HA), 50% [all]; Côte d'Ivoire", "STATE_0"])
def test_a_networks_name_is_one_word_for_icytree_and_comes_back_whole(name):
    text = write_nexus(replace(er.parse("((a)#H1,#H1);"), name=name))
    assert re.search(r"(?a)\ntree [\w.]+ += \[&R\] \(", re.sub(r"\[[^&][^\]]*\]", "", text))
    assert er.parse(text).name == name
    assert len(dendropy.Tree.get(data=text, schema="nexus").leaf_nodes()) == 2
    assert Phylo.read(io.StringIO(text), "nexus").count_terminals() == 2
