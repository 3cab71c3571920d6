import math

import pytest

from ete_reticulate.api.reading import parse
from ete_reticulate.formats.newick.comments import parse_comment
from ete_reticulate.formats.newick.occurrences import Occurrences
from ete_reticulate.model import limits
from ete_reticulate.model.errors import InputError, InputWarning
from tests.support.networks_equal import at, contents, flows

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("tag", ["#H7", "#0", "#P1", "I4#H1", "#H-8", "#LGT1", "#R2", "#H1I4"])
def test_tags(tag):
    network = parse(f"((A,(B){tag}),({tag},C));")
    assert network.leaf_names == ["A", "B", "C"]
    assert flows(network) == [("C", "B", None)]
    assert network.describe(network.hybrids[0]) == tag


@pytest.mark.parametrize(
    ("carrier", "other", "expected"),
    [
        ("#H1:::0.7", "#H1:::0.3", ("C", "B", 0.3)),
        ("#H1:::0.25", "#H1", ("A", "B", 0.25)),
        ("#H1:::0.5", "#H1:::0.5", ("C", "B", 0.5)),
        ("#H1[&gamma=0.25]:1", "#H1:1", ("A", "B", 0.25)),
        ("#H1:1", "#H1[&gamma=0.25]:1", ("C", "B", 0.25)),
        ("H1#0.75:1", "H1#0.75:1", ("C", "B", 0.25)),
        ("#H1", "##H1", ("A", "B", None)),
        ("##H1:::0.25", "#H1:::0.75", ("C", "B", 0.75)),
        ("'#H-1'", "'#H-1'", ("C", "B", None)),
        ("'x y'#H1", " #H1 ", ("C", "B", None)),
        ("#3", "#3[&conv=0, relSize=0.9]", ("C", "B", None)),
    ],
)
def test_which_edge_is_in_the_base_tree(carrier, other, expected):
    assert flows(parse(f"((A,(B){carrier}),({other},C));")) == [expected]


def test_fields_belong_to_their_own_occurrence():
    network = parse("((A,(B)#H1[&s={0,1},host=pig]:1:90:0.25),(#H1[&s={2}]:2:80:0.75,C));")
    (edge,), hybrid = network.edges, network.hybrids[0]
    assert (edge.length, edge.support, edge.annotations["s"]) == (1, 90, ("0", "1"))
    assert (network.length[hybrid], network.support[hybrid]) == (2, 80)
    assert network.annotations[hybrid] == {"s": ("2",), "host": "pig"}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("(Homo sapiens:1, Pan_paniscus :1);", ["Homo sapiens", "Pan_paniscus"]),
        ("(O'Hara,Cote_d'Ivoire);", ["O'Hara", "Cote_d'Ivoire"]),
        ("('a;b','(c)''s',\"d, e\");", ["a;b", "(c)'s", "d, e"]),
        ("(6925_1#49,6925_2#49,HG002#1#chr1);", ["6925_1#49", "6925_2#49", "HG002#1#chr1"]),
        ("((A,B) #1,(C,D) #1);", ["A", "B", "C", "D"]),
        ("((x#7,(B)#7),(#7,'y #7'));", ["x#7", "B", "y #7"]),
        ("('#H1','#H1');", ["#H1", "#H1"]),
        ("(MuVs/50.16[G]|2016:1,B[a remark]:1);", ["MuVs/50.16[G]|2016", "B"]),
        ("([first [nested]]A,\n[&R]\n(B,\n(C\n:1\n,D)\n)\n)\n;", ["A", "B", "C", "D"]),
        ("(,(,));", ["", "", ""]),
        ("(1:1,2);", ["1", "2"]),
        ("(x,from,to,y);", ["x", "from", "to", "y"]),
        ("'one tip':2;", ["one tip"]),
    ],
)
def test_names(text, names):
    assert parse(text).leaf_names == names


@pytest.mark.parametrize(
    "node", ["A[&r=1]:2", "A:[&r=1]2", "A:2[&r=1]", "[&r=1]A : 2", "A:2[&&NHX:r=1]"]
)
def test_a_comment_may_stand_anywhere(node):
    network = parse(f"[&R] ({node},B);")
    assert (network.length[1], network.annotations[1]) == (2, {"r": "1"})
    assert network.annotations[0] == {}


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("&a={0, 1},b={},c=x y", {"a": ("0", "1"), "b": (), "c": "x y"}),
        ('&a="{x:1,y]}", h_95%_HPD={1,2}', {"a": "{x:1,y]}", "h_95%_HPD": ("1", "2")}),
        ('&a={{1,2},{3,"x,y"}}', {"a": (("1", "2"), ("3", "x,y"))}),
        ("&land=Côte d'Ivoire,who=O'Hara", {"land": "Côte d'Ivoire", "who": "O'Hara"}),
        ('&prob(percent)="100",!color=#ff0000', {"prob(percent)": "100", "!color": "#ff0000"}),
        ("&m=[a,b],flag", {"m": "[a,b]", "flag": "true"}),
        ("&&NHX:S=human:url=http://x:D=N", {"S": "human", "url": "http://x", "D": "N"}),
        ("just words", {}),
    ],
)
def test_annotations(comment, expected):
    assert parse_comment(comment) == expected
    assert parse(f"(A[{comment}]:1,B);").annotations[1] == expected


def test_hybrid_lambda_tells_hybrids_apart_by_name():
    network = parse("(((A)h1#.5,(B)h2#.5),(h1#.5,C),(h2#.5,D));")
    assert flows(network) == [("C", "A", 0.5), ("D", "B", 0.5)]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("((A,(B,C)#H1:1),((C,B)#H1:2,D));", "((A,(B,C)#H1:1),(#H1:2,D));"),
        ("((A,(B)#1:::0.2),((B)#1,D),(B)#1);", "((A,(B)#1:::0.2),(#1,D),#1);"),
        (
            "((A,(B,(E)#H2)#H1),((B,(E)#H2)#H1,((E)#H2,D)));",
            "((A,(B,(E)#H2)#H1),(#H1,(#H2,D)));",
        ),
        ("((A,(B,(E)#H2)#H1),((B,#H2)#H1,(#H2,D)));", "((A,(B,(E)#H2)#H1),(#H1,(#H2,D)));"),
        (
            "((A,(B)h[&phi=0.25,&tau-parent=no]),(h[&tau-parent=yes],C));",
            "((A,(B)#h[&tau-parent=no]:::0.25),(#h[&tau-parent=yes],C));",
        ),
        ("((A,(B)[&label=\"#H1\"]:1),('#H1':2,C));", "((A,(B)#H1:1),(#H1:2,C));"),
        (
            "((A,(B)#H1:::1.0000000000000002),(#H1:::-2e-16,C));",
            "((A,(B)#H1:::1),(#H1:::0,C));",
        ),
        ("((A,B)'[q1=0.5;q2=0.2]'/47/25:1,C);", "((A,B)'[q1=0.5;q2=0.2]/47/25':1,C);"),
    ],
)
def test_other_ways_to_write_one_network(text, plain):
    assert contents(parse(text)) == contents(parse(plain))


def test_a_tip_may_share_its_name_with_an_inner_node():
    assert parse("((A,B)h,(h,C[&phi=1]));").leaf_names == ["A", "B", "h", "C"]


def test_gammas_that_miss_one_give_one_warning_even_when_rooted():
    hybrids = ",".join(f"((t{k})#H{k}:::0.5,#H{k}:::0.2)" for k in range(30))
    with pytest.warns(InputWarning, match="#H0 add up to 0.7.*29 other hybrids") as caught:
        parse(f"(A,B,{hybrids});", outgroup="A")
    assert len(caught) == 1


def test_raxml_support_in_brackets():
    assert parse("((A,B):0.1[95],C);").support[1] == 95


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((A,B),\n  (C,D);", "line 2, column 8: .*1 bracket still open"),
        ("((A,B),(C,D", "line 1, column 12: .*2 brackets still open"),
        ("(A,B));", r"column 6: This '\)' closes nothing"),
        ("A,B),C);", "column 2: This comma is outside"),
        ("A,(B,C);", "column 2: This comma is outside"),
        ("(A,B),C);", "column 6: This comma is outside"),
        ("((A,B)(C,D));", "column 7: .*comma between"),
        ("(A(B,C));", "column 3: .*follows 'A'"),
        ("\n\n((A:1,B:x):1,C:2);", "line 3, column 9: The branch length 'x'"),
        ("(A:1:2:y,B);", "column 8: The gamma 'y'"),
        ("(A:1:2:0.3:4,B);", "column 11: .*at most"),
        ("(A:1e999,B);", "finite"),
        ("(A:1_0,B);", "'1_0'"),
        ("(A[&x=1,B);", "column 3: .*never closed"),
        ("(A],B);", "column 3: .*closes nothing"),
        ("('A,B);", "column 2: The quote"),
        ("((A:0,5,B:0,25):1,5,C:2);", "column 5: .*'0,5'.*decimal comma"),
        ("(A,(B,(C,#H1))#H1);", "#H1 is its own ancestor"),
        ("(A,#H1)#H1;", "#H1 is its own ancestor"),
        ("((A,#H1),(B,C));", "#H1 is never defined"),
        ("((A,#H1),(B,#H1));", "#H1 is never defined"),
        ("((A)#H1,(B)#H1);", "#H1 is given children 2 times"),
        ("((A)x#H1,y#H1);", "#H1 has several names: x, y"),
        ("((A)#H1:::70,#H1:::30);", "gamma 70"),
        ("((A)#H1[&gamma=much],#H1);", "gamma=much"),
        ("", "No tree was found, as it is empty"),
        (" \n\n", "No tree was found, as it is empty"),
        ("#DENDROSCOPE\n{TREE 'a'\n(A,B);\n}\n{NETWORK\nnnodes=3\n}", "Export it"),
        ("version https://git-lfs.github.com/spec/v1\nsize 9\n", "git lfs pull"),
        ("((A:1)#H1,(A:2)#H1);", "they differ"),
        ("just some words\n", "No tree was found"),
        (">a\nACGT\n", "No tree was found"),
    ],
)
def test_errors(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_doubtful_input_is_read_with_a_warning():
    with pytest.warns(InputWarning, match="B#H1: a hybrid needs a second"):
        assert parse("(A,B#H1);").leaf_names == ["A", "B#H1"]
    with pytest.warns(InputWarning, match="stray comma"):
        assert parse("(A,B,);").leaf_names == ["A", "B", ""]
    with pytest.warns(InputWarning, match="'NaN'.*missing"):
        assert math.isnan(parse("(A:NaN,B:1);").length[1])
    with pytest.warns(InputWarning, match="'Infinity'.*missing"):
        assert math.isnan(parse("(A:Infinity,B:1);").length[1])
    with pytest.warns(InputWarning, match="line 2: .*part of a tree"):
        assert parse("(A,B);\nsecond C:1):2,E").leaf_names == ["A", "B"]
    with pytest.warns(InputWarning, match="line ends inside"):
        assert contents(parse("(Ab\ncd:0.1\n25,B);")) == contents(parse("(Abcd:0.125,B);"))


def test_node_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 3)
    assert len(parse("(A,B);")) == 3
    with pytest.raises(InputError, match="limit of 3 nodes"):
        parse("(A,B,C);")


def test_host_nodes_map_back_through_origin_and_slot():
    tree = Occurrences()
    root = tree.add(-1)
    left, right = tree.add(root), tree.add(root)
    tree.add(left, "#H1", annotations={"gamma": 0.75})
    a = tree.add(left, "A[&host=pig]")
    tree.add(right, "C")
    carrier = tree.add(right, "#H1")
    tree.add(carrier, "B")
    network = tree.merge()
    hybrid = network.hybrids[0]
    assert network.leaf_names == ["B", "A", "C"]
    assert (network.origin[hybrid], network.slot[hybrid]) == (carrier, 0)
    assert (network.origin[at(network, "A")], network.slot[at(network, "A")]) == (a, 1)
    assert (network.origin[network.edges[0].source], network.edges[0].slot) == (right, 1)
    assert network.annotations[at(network, "A")] == {"host": "pig"}
