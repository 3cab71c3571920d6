"""Encodings, and the options that complete a source."""

import gzip
import io
from typing import get_args

import pandas as pd
import pytest

import ete_reticulate as er
from ete_reticulate.api.sources import open_source
from ete_reticulate.formats.detect import FORMATS, FormatName
from ete_reticulate.formats.text.table_text import table_text, unguarded
from tests.support.cli import run_cli
from tests.support.networks_equal import at, flows

pytestmark = pytest.mark.filterwarnings("error")

TREE = "((A:1,B:1):1,(C:1,D:1):1);"


def test_every_format_has_its_type():
    assert sorted(get_args(FormatName)) == list(FORMATS)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łódź", "cp1250"),
        ("Łódź", "iso8859-2"),
        ("東京", "shift_jis"),
        ("東京", "iso2022_jp"),
        ("Þórs", "utf-16-le"),
        ("Ã©", "latin-1"),  # These bytes are UTF-8 too.
    ],
)
@pytest.mark.parametrize(
    "form",
    ["({},B);", "#NEXUS\nbegin trees;\ntree t = ({},B);\nend;", "from,to\nR,{}\nR,B\n"],
)
def test_a_stated_encoding_is_used(name, encoding, form):
    data = form.format(name).encode(encoding)
    assert er.read(io.BytesIO(data), encoding=encoding).leaf_names == [name, "B"]
    packed = io.BytesIO(gzip.compress(data))
    assert next(er.read_all(packed, encoding=encoding)).leaf_names == [name, "B"]


def test_a_guess_names_the_option_also_while_another_file_is_open():
    others = er.read_all(io.BytesIO(b"(A,B);(B,A);"), encoding="cp1251")
    next(others)
    with pytest.warns(er.InputWarning, match=r"cp1252.*encoding= \(--encoding\)"):
        assert er.read(io.BytesIO("(Müll,B);".encode("cp1252"))).leaf_names[0] == "Müll"


@pytest.mark.parametrize(
    "source", [io.StringIO("(Þór,B);"), io.BytesIO("(Þór,B);".encode("utf-16"))]
)
def test_text_that_is_decoded_or_marked_stays_as_it_is(source):
    assert er.read(source, encoding="cp1251").leaf_names[0] == "Þór"


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("utf8", "line 2: The text is not utf-8"), ("klingon", "Unknown"), ("base64", "Unknown")],
)
def test_a_wrong_encoding(encoding, message):
    with pytest.raises(er.InputError, match=message):
        er.read(io.BytesIO(b"(A,\nM\xfcll);"), encoding=encoding)


@pytest.mark.parametrize("tree_encoding", ["utf-8", "iso8859-2"])
@pytest.mark.parametrize("flags", [[], ["--all"]])
def test_one_encoding_for_a_tree_and_its_tables(tree_encoding, flags, tmp_path):
    tree, events, out = tmp_path / "t.nwk", tmp_path / "e.csv", tmp_path / "out.nwk"
    tree.write_bytes(TREE.replace("A", "Łódź").encode(tree_encoding))
    events.write_bytes("donor,recipient,gamma\nŁódź,D,0.2\n".encode("iso8859-2"))
    options = ["--reticulations", events, "--encoding", "iso8859-2", *flags, "-o", out]
    run = run_cli("draw", tree, *options)
    assert (run.status, "warning" in run.err) == (0, False)
    assert flows(er.read(out)) == [("Łódź", "D", 0.2)]


def test_events_are_dated_on_the_calendar_that_the_options_set():
    events = [{"donor": "A", "recipient": "D", "date": "2020-07-02"}]
    metadata = {"A": {"host": "bat"}, "B": {"host": "cat"}}
    network = open_source(er.parse(TREE), events, last_date=2021.0, metadata=metadata).network
    assert network.date[network.edges[0].target] == pytest.approx(2020.5, abs=0.005)
    assert network.annotations[at(network, "A")]["host"] == "bat"


def test_links_name_the_columns():
    text = "giver,taker\nx,y\ny,z\n"
    assert er.parse(text, links=("taker", "giver")).names == ("z", "y", "x")
    assert open_source(io.StringIO(text), links="giver,taker").network.names == ("x", "y", "z")
    with pytest.raises(er.InputError, match="applies when a table is read"):
        open_source(er.parse(TREE), links=("a", "b"))
    with pytest.raises(er.InputError, match="format is newick"):
        er.parse(TREE, format="newick", links=("a", "b"))


FRAME = pd.DataFrame({"donor": ["A", "B"], "recipient": ["D", "C"], "gamma": [0.3, None]})


@pytest.mark.parametrize(
    "events",
    [{("A", "D"): 0.3, ("B", "C"): None}, FRAME, FRAME.to_dict("records"), FRAME.to_dict("list")],
)
def test_forms_of_reticulations(events):
    network = er.layout_network(er.parse(TREE), events).network
    assert flows(network) == [("A", "D", 0.3), ("B", "C", None)]


@pytest.mark.parametrize("events", [{("A", "D"): "much"}, {("A", "D", 0.1): 0.3}, {"A": "D"}])
def test_a_mapping_that_is_not_understood_is_refused(events):
    with pytest.raises(er.InputError):
        er.layout_network(er.parse(TREE), events)


@pytest.mark.parametrize("text", ["=1+1", "+A", "-A", "@A", " =A", "\tA", "'=A", "''+A", "-1-1"])
def test_a_formula_stays_text(text):
    cell = table_text(["a"], [[text]], "csv").split("\n")[1]
    assert (cell, unguarded(cell)) == ("'" + text, text)


@pytest.mark.parametrize("text", ["-1.5", "+2", "A=B", "'t Zand", "'-1"])
def test_other_text_is_written_as_it_is(text):
    assert (table_text(["a"], [[text]], "tsv"), unguarded(text)) == (f"a\n{text}\n", text)
