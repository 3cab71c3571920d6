"""Every kind of table gives the same result in every form."""

import io

import pandas as pd
import pytest

from ete_reticulate.api.reading import parse, read
from ete_reticulate.formats.records.event_table import read_events
from ete_reticulate.formats.records.metadata import with_metadata
from ete_reticulate.model.calendar import to_date
from ete_reticulate.model.errors import InputError
from ete_reticulate.model.names import NameIndex
from tests.support.tables import FORMS, days, file, parents, text, trait

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*not UTF-8")

TREE = "((São_1:10,B_2:31)x:5,(C_3:50,D_4:82)y:10)r;"  # In days.
METADATA = [
    ["place", "strain", "sample_date", "titre"],
    ["Guéckédou", "São_1", "2016-01-16", "1.5"],
    ["Paris, France", "B_2", "2016-02-06", ""],
    ["", "C_3", "2016-03-01", "0.25"],
    ["Guéckédou", "D_4", "2016-04-02", "12"],
]
EVENTS = [
    ["donor", "recipient", "gamma", "date", "label"],
    ["São_1", "C_3", "0.25", "2016-01-14", "première"],
    ["C_3,D_4", "B_2", "", "2016-01-09", ""],
    ["B_2", "D_4", "0.125", "", "late"],
]
CASES = [
    ["case_id", "infector", "date_of_onset", "ward", "dose"],
    ["São_1", "", "2016-01-16", "Pédiatrie", "1.5"],
    ["B_2", "São_1", "2016-02-06", "", "0.25"],
    ["C_3", "B_2", "2016-03-01", "East, upper", ""],
    ["D_4", "", "2016-04-02", "Pédiatrie", "3"],
]
CONTACTS = [["from", "to", "setting"], ["São_1", "B_2", "école"], ["B_2", "C_3", ""]]
LINE_LIST = [[row[0], *row[2:]] for row in CASES]
EDGES = [
    ["from", "to", "type", "weight"],
    ["R", "a", "edge", "0.5"],
    ["R", "b", "edge", ""],
    ["a", "São_1", "edge", "1.5"],
    ["a", "h", "admix", "0.25"],
    ["b", "h", "admix", "0.75"],
    ["b", "C_3", "edge", "2"],
    ["h", "B_2", "edge", "0.125"],
]
DATES = {"São_1": "2016-01-16", "B_2": "2016-02-06", "C_3": "2016-03-01", "D_4": "2016-04-02"}

SOURCES = {
    "clean": lambda rows: file(text(rows)),
    **{name: lambda rows, form=form: file(form(rows)) for name, form in FORMS.items()},
    "DataFrame": lambda rows: pd.read_csv(io.StringIO(text(rows))),
    "DataFrame, indexed": lambda rows: pd.read_csv(io.StringIO(text(rows)), index_col=[0, 1]),
    "DataFrame, nullable": lambda rows: pd.read_csv(io.StringIO(text(rows))).convert_dtypes(),
}
every_form = pytest.mark.parametrize("saved", SOURCES.values(), ids=SOURCES)


@every_form
def test_metadata(saved):
    network = with_metadata(parse(TREE), saved(METADATA))
    assert trait(network, "place") == {
        "São_1": "Guéckédou",
        "B_2": "Paris, France",
        "D_4": "Guéckédou",
    }
    assert trait(network, "titre") == {"São_1": "1.5", "C_3": "0.25", "D_4": "12"}
    assert days(network) == DATES | {"r": "2016-01-01", "x": "2016-01-06", "y": "2016-01-11"}


@every_form
def test_events(saved):
    network = with_metadata(parse(TREE), file(text(METADATA)))
    names = NameIndex(network)
    assert [
        (
            network.names[names.node(event.donor)],
            network.names[names.node(event.recipient)],
            event.gamma,
            event.time and str(to_date(event.time)),
            event.label,
        )
        for event in read_events(saved(EVENTS), network)
    ] == [
        ("São_1", "C_3", 0.25, "2016-01-14", "première"),
        ("y", "B_2", None, "2016-01-09", None),
        ("B_2", "D_4", 0.125, None, "late"),
    ]


def check_outbreak(network):
    assert network.inner_cases
    assert parents(network) == {"São_1": None, "B_2": "São_1", "C_3": "B_2", "D_4": None}
    assert days(network) == DATES
    assert trait(network, "ward") == {
        "São_1": "Pédiatrie",
        "C_3": "East, upper",
        "D_4": "Pédiatrie",
    }
    assert trait(network, "dose") == {"São_1": "1.5", "B_2": "0.25", "D_4": "3"}


@every_form
def test_cases_in_one_table(saved):
    check_outbreak(read(saved(CASES)))


@every_form
def test_contacts_with_a_line_list(saved):
    network = with_metadata(read(saved(CONTACTS)), saved(LINE_LIST))
    check_outbreak(network)
    assert trait(network, "setting") == {"B_2": "école"}


@every_form
def test_edges(saved):
    network = read(saved(EDGES))
    assert parents(network) == {
        **{"R": None, "a": "R", "b": "R", "h": "b"},
        **{"São_1": "a", "B_2": "h", "C_3": "b"},
    }
    (edge,) = network.edges
    assert (network.names[edge.source], edge.gamma, edge.length) == ("a", 0.25, None)
    assert network.length[network.is_leaf].tolist() == [1.5, 0.125, 2]


TREE_FORMS = {
    "byte-order mark": lambda tree: tree.encode("utf-8-sig"),
    "UTF-16": lambda tree: tree.encode("utf-16"),
    "Windows code page": lambda tree: tree.encode("cp1252"),
    "CR": lambda tree: tree.replace("\n", "\r").encode(),
    "CR LF, empty lines": lambda tree: tree.replace("\n", " \r\n\r\n").encode(),
}


@pytest.mark.parametrize("form", TREE_FORMS.values(), ids=TREE_FORMS)
@pytest.mark.parametrize(
    "tree",
    [
        "(São_1,\nB);\n",
        "#NEXUS\nbegin trees;\ntree t = (São_1,B);\nend;\n",
        '{"meta": {},\n"tree": {"children": [{"name": "São_1"}, {"name": "B"}]}}\n',
    ],
)
def test_trees(tree, form):
    assert read(file(form(tree))).leaf_names == ["São_1", "B"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "empty"),
        ('donor,recipient\nA,"B\nB,C\n', r"line 2: A quote"),
        ("donor,recipient,gamma\nA,B,0,3\nA,C,0,1\n", r"line 2: The row has 4 cells.*quotes"),
        ("donor,recipient,gamma\nC,D,A,0.3\n", r"line 2: The row has 4 cells"),
        ("donor,recipient,gamma\nA,B,0,3\n", r"line 2: The row has 4 cells"),
        ("donor,recipient,gamma\n\nA,B,high\n", r"line 3, column 'gamma': 'high' is not a number"),
        ("donor,recipient,gamma\nA,B,inf\n", "'inf' is not a number"),
        ("donor,recipient,gamma\nA,B,30\n", "30 is not from 0 to 1.*30%"),
        ("donor\trecipient\tage\nA\tB\t1,250\n", "'1,250' is ambiguous.*1.250 or 1250"),
        ("donor,recipient,Donor\nA,B,C\n", "donor, Donor have the same meaning"),
        ("donor,recipient,date\nA,B,03/04/2016\n", "2016-04-03 with the day first and 2016-03-04"),
        ("donor,recipient,date\nA,B,13/04/2016\nA,C,04/13/2016\n", "day first, but '04/13/2016'"),
        ("donor,recipient\nA,\n", "line 2, column 'recipient': There is no name"),
        ("giver,taker\nA,B\n", "needs the columns donor and recipient.*giver, taker"),
    ],
)
def test_faults_and_ambiguities_are_named(table, message):
    with pytest.raises(InputError, match=f"^in.csv.*{message}"):
        read_events(file(table))
