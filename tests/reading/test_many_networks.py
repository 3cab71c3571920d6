"""Newick lists, NEXUS files and logs: what is found, and which network is chosen."""

import gzip
import io
import pickle
import sys
import tracemalloc

import pytest

from ete_reticulate.api.reading import choose_network, parse, read, read_all, read_entries
from ete_reticulate.formats.text import statements
from ete_reticulate.model.errors import InputError, InputWarning
from tests.support.networks_equal import contents

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*read as cp1252")


def tips(text, **options):
    return ["".join(network.leaf_names) for network in read_all(io.StringIO(text), **options)]


@pytest.mark.parametrize(
    "text",
    [
        "(A,B);(C,D);",
        "Trees;\n(A,B);\n(C,D);\nEnd;\n",
        "first[&R](A,B);\nsecond[&R] (C[x],D)[y];\n",
        "(A,B)\n(C,D)\n",
        "(A,B); score = 1 (the best; so far)\n\n[&W 0.5] (C,D);",
        "# (x,y);\nMy trees (simulated)\n(made up) by us\n(A,B);\n(C,D);\n",
        "first\t(A,B);\ntree second = [&R] (C,D);",
        'id,newick\n1,"(A,B);"\n2,"(C,D);"\n',
        'k,score,newick\n0,9.5,"(A,B);"\n1;9,7;"(C,D);"\n',
        '[1] "(A,B);"\n[2] "(C,D);"\n',
        "Iteration\tpsi\n0\t(A,B);\n10\t(C,D);\n",
        "first = (\nA,\nB);\nsecond=(C:1,\nD:1);\n",
        "(A,B); second = (C,D);\n",
        'one,two\n"(A,B);","(C,D);"\n',
        "first = ((A),B)\nsecond = ((C),D)\n",
        "g1\t((A),B)\ng2\t((C),D)\n",
        ">first (A,B);\n>second\n(C,D);\n",
        'a = readnewick("(A,B);")\nb = readnewick("(C,D);")\n',
        "Rates: (0.3,0.1) (0.7,2)\nRun 1 (of 2): (A,B);\n(s.e. 3)\nCalGTProb net (g1);\n(C,D);",
        "#DENDROSCOPE\n{TREE 'a'\n(A,B);\n}\n{GRAPHVIEW\n1: x=0 lb='A';\n}\n{TREE 'b'\n(C,D);\n}\n",
        "#NEXUS\nbegin trees;\ntree (A,B);\n(C,D);\nend;",
        "#NEXUS\nbegin network; translate 1 x, 1 y, 2; network a = (A,B); end; tree b = (C,D);",
        "4 2\n(\nA,\nB\n);\n(C,\nD);",
    ],
)
def test_newick_lists(text):
    assert tips(text) == ["AB", "CD"]


NEXUS = """#nexus [a remark; with 'quotes]
begin data; matrix a AC-T b A[1]CGT; end;
Begin taxa; taxlabels 'x y' z; End;
begin bacter; loci a:705 b:822; tree not = this; end;
BEGIN TREES;
  TRANSLATE 1 'O''Hara, J', [a remark]
    2 MuVs/50[G]|2016,
    3 Pan paniscus
  ;
  [1] tree 'a=b' [&lnP=-1] =[&R] ((1,(2)#1)1,
     (#1,3));
  TREE * second=(3,(2,1));
END;
begin trees; utree third = (2,1); end;
"""


@pytest.mark.parametrize("chunk", [1, 7, 1 << 18])
def test_nexus(chunk, monkeypatch):
    monkeypatch.setattr(statements, "_CHUNK", chunk)
    first, second, third = read_all(io.StringIO(NEXUS))
    assert first.leaf_names == ["O'Hara, J", "MuVs/50[G]|2016", "Pan paniscus"]
    assert (first.name, first.names[1], len(first.edges)) == ("a=b", "1", 1)
    assert (second.source, third.leaf_names) == ("the input, line 12", ["z", "x y"])
    assert parse(NEXUS).name == "second"


def test_nexus_prefers_networks_to_the_trees_they_came_from():
    trees = "#NEXUS\nbegin trees; tree g = (A,B); end;\n"
    assert parse(trees + "BEGIN NETWORKS; Network n = ((A)#H1,#H1); END;").name == "n"
    assert (
        parse(trees + "begin trees; properties reticulated=yes; tree h = (A,B); end;").name == "h"
    )


def test_nexus_numbers_that_are_names_stay():
    text = "#NEXUS\nbegin taxa; taxlabels 2 1; end; begin trees; tree t = (1,2); end;"
    assert parse(text).leaf_names == ["1", "2"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("begin splits; matrix 1 2; end;", "No tree was found in this NEXUS"),
        ("begin trees; tree t = (A,\nB:x); end;", "line 3, column 3"),
        ("begin trees; translate 1 A, 1 B; tree t = (1,2);", "key '1' twice"),
        ("begin trees; translate 1 A, B; tree t = (1,2);", "'B' stands alone"),
        ("begin trees; tree t = no tree here;", "Expected a tree"),
    ],
)
def test_nexus_errors(body, message):
    with pytest.raises(InputError, match=message):
        parse("#NEXUS\n" + body)


@pytest.mark.parametrize(
    ("log", "found", "best"),
    [
        (
            "(A,B); -Ploglik = 2.0\n Dendroscope: (A,B);\nList (sorted; the smaller, the better):\n"
            " (C,D);, with -loglik 3.0\n (A,B);, with -loglik 2.0\n",
            ["AB", "CD", "AB"],
            0,
        ),
        ("(A,B);, with -loglik 9\n(C,D);, with -loglik -1\n(E,F);, with -loglik 3", None, 2),
        ("(A,B);, with SNaQ score -9.5\n(C,D);, with SNaQ score -0.5\n", ["AB", "CD"], 1),
        ("start: (A,B);\nMaxNet is (C,D);\nwith -loglik 5\n", ["AB", "CD"], 1),
        ("start: (A,B);\nOptimal network: (C,D);\n", ["AB", "CD"], 1),
        (
            "InferNetwork_ML (g1, g2) 2 -a <a:b,c; d:e>;\nResults after run #1\n-3.1: (A,B)I0;\n"
            "Running Time (min): 1\nInferred Network #1:\n(C,D);\n"
            "Visualize in Dendroscope : (C,D);\nInferred Network #2:\n(E,F);\n",
            ["AB", "CD", "EF"],
            1,
        ),
        ("Results after run #1\n26.0: (A,B);\nResults after run #2\n22.0: (C,D);\n", None, 1),
        ("0;\t-9.0;\t0.0;\t1;\n[0.03](A,B);\n1;\t-2.0;\t0.0;\t1;\n[0.02](C,D);\n", None, 1),
        ("1;-2.5;0.0;1sec/sample;(A,B);\n2;-9.5;0.0;1sec/sample;(C,D);\n", ["AB", "CD"], 0),
        ("1;-2.5;0.0;(A,B);\nRank = 0; Size = 3; MAP = -3.6:(C,D); Ave=-1; (E,F);", None, 1),
        ("-3: (A,B);\nInferred Network #1:\n(C,D)", ["AB", "CD"], 1),
        ("Overall MAP = -1\n(A,B);\nRank = 0; Size = 3; MAP = -3.6:(C,D);", ["AB", "CD"], 0),
        ("-3: (A,B);\nInferred Network:\n(C,\nD[&note=two words]);\n", ["AB", "CD"], 1),
        ("Inferred Network #1:\nVisualize in Dendroscope : (A,B);", ["AB"], 0),
        ("(A,B); softwired parsimony score = 3\n Dendroscope: (A,B);\n", ["AB"], 0),
        ("Best inferred network is: \n(A,B);\n" * 2 + "0, -1.5, 2, (C,D);", ["AB", "AB", "CD"], 1),
        (
            "FINISHED SNaQ for run 1, -loglik of best 9.5\n(A,B);\n"
            "FINISHED SNaQ for run 2, -loglik of best 2.5\n(C,D);\n",
            ["AB", "CD"],
            1,
        ),
        ("Likelihood : Topology : Full network string\n-5 : (A,B); : [0.1](C:1,D:1);", None, 1),
    ],
)
def test_logs(log, found, best):
    assert choose_network(io.StringIO(log)).index == best
    assert tips(log) == (found or ["AB", "CD", "EF"][: log.count("(")])


def test_a_damaged_result_is_not_replaced_by_a_worse_network():
    with pytest.raises(InputError, match=r"line 4.*cut short.*holds 2 networks"):
        parse("Results after run #1\n-3: (A,B);\nInferred Network #1:\n((A,B),(C")


def test_index_and_notes():
    text = "(A,B);\n(C,D);\n(E,F,((G)#H1:::0.9,#H1));"
    assert [parse(text, index=k).leaf_names[0] for k in (0, 1, 2, -1, -3)] == list("ACEEA")
    chosen = choose_network(io.StringIO(text), index=-1)
    assert (chosen.index, chosen.count) == (2, 3)
    assert "3 networks. This is index 2" in chosen.notes[0]
    assert "--outgroup" in chosen.notes[1]
    assert choose_network(io.StringIO("(A,B,C);")).notes == ()
    for index in (3, -4, 10**30):
        with pytest.raises(InputError, match=r"holds 3 networks.*0 to 2"):
            parse(text, index=index)


@pytest.mark.parametrize(
    "options", [{"index": "1"}, {"index": 0.0}, {"format": "fasta"}, {"outgroup": 1.5}]
)
def test_bad_options(options):
    with pytest.raises(InputError, match=next(iter(options))):
        parse("(A,B);", **options)


@pytest.mark.parametrize(
    "text",
    [
        "(A,B);\n((C,D),E\n(F,G);\n",
        "#NEXUS\nbegin trees;\ntree a = (A,B);\ntree b = ((C,D),E\ntree c = (F,G);\n",
    ],
)
def test_one_bad_network_does_not_stop_the_rest(text):
    entries = pickle.loads(pickle.dumps(list(read_entries(io.StringIO(text)))))
    assert entries[2].load().leaf_names == ["F", "G"]
    with pytest.raises(InputError, match="still open"):
        entries[1].load()
    with pytest.warns(InputWarning, match="still open.*skipped"):
        assert tips(text) == ["AB", "FG"]


@pytest.mark.parametrize(
    "text",
    [
        "(A,B);\nlast = ((C,D),(E",
        "(A,B); ((C,D),(E",
        "(A,B);\nC:1):2,D:1);",
        "Inferred Network #1:\n(A,B);\nInferred Network #2:\n(C",
        "#NEXUS\nbegin trees;\ntree a = (A,B);\ntree STATE_10",
    ],
)
def test_no_network_is_lost_in_silence(text):
    with pytest.warns(InputWarning, match="skipped"):
        assert tips(text) == ["AB"]


def test_read_all_raises_if_nothing_can_be_read():
    with pytest.raises(InputError, match="line 1"):
        tips("(A,B:x);\n(C:y,D);")


def test_a_posterior_is_not_held_in_memory(tmp_path):
    path = tmp_path / "posterior.trees"
    line = f"tree STATE_1 = (A[&note={'x' * 20_000}],B);\n"
    path.write_text("#NEXUS\nbegin trees;\n" + line * 1500)
    read(io.StringIO("#NEXUS\ntree warm_up = (A,B);"))
    tracemalloc.start()
    try:
        count = choose_network(path, index=-1).count
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert count == 1500
    assert peak < path.stat().st_size / 4


CLEAN = [
    "(('Müller x':1,\n(B)#H1:::0.7),\n(#H1,C));\n",
    NEXUS,
    "root R\nedge a R Bär\nedge b R C\n",
]
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "empty lines and spaces": lambda text: ("\n " + text.replace("\n", "  \n\n\t")).encode(),
    "title": lambda text: ("Results of the run\n\n" + text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("text", CLEAN, ids=["newick", "nexus", "qpgraph"])
@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them(text, way, tmp_path):
    path = tmp_path / "no_suffix"
    path.write_bytes(SAVED[way](text))
    assert contents(read(path)) == contents(parse(text))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"(A,B);"))))
    network = read("-")
    assert (network.leaf_names, network.source) == (["A", "B"], "standard input, line 1")


def test_tables_and_auspice_are_told_from_their_content():
    import pandas as pd

    assert parse("from,to\nR,A (x)\nR,B;\n").leaf_names == ["A (x)", "B;"]
    assert parse("from,to\nR,A\nR,B\n", format="contacts").inner_cases
    assert read(pd.DataFrame({"from": ["R", "R"], "to": ["A", "B"]})).leaf_names == ["A", "B"]
    auspice = '{"tree": {"name": "R", "children": [{"name": "A"}, {"name": "B"}]}}'
    assert parse(auspice).leaf_names == ["A", "B"]


def test_format_overrides_detection():
    text = "(A,B);, with -loglik 9\n(C,D);, with -loglik 1\n"
    assert parse(text).leaf_names == ["C", "D"]
    assert parse(text, format="newick").leaf_names == ["A", "B"]
