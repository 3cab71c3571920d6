import json

import pandas as pd
import pytest

from ete_reticulate.api.reading import parse
from ete_reticulate.formats.records.metadata import with_metadata
from ete_reticulate.model.errors import InputError, InputWarning
from tests.support.tables import file, trait

pytestmark = pytest.mark.filterwarnings("error")

TREE = "((A,B)n1,C)n0;"
REGIONS = {"A": "Asia", "B": "Europe", "C": "Asia"}


def added(*sources, tree=TREE):
    return with_metadata(parse(tree), [file(s) if isinstance(s, str) else s for s in sources])


@pytest.mark.parametrize(
    "source",
    [
        ",region\nA,Asia\nB,Europe\nC,Asia\n",
        "Samples\n,region\nA,Asia\nB,Europe\nC,Asia\n",
        "Samples, final\nvirus_name,region\nA,Asia\nB,Europe\nC,Asia\n",
        '"region"\n"A" "Asia"\n"B" "Europe"\n"C" "Asia"\n',
        "region\nA,Asia\nB,Europe\nC,Asia\n",
        "mother,whatever,region\nB,A,Asia\nC,B,Europe\nB,C,Asia\n",
        "Sample,,Place\ncode,n,region\n(text),(count),(name)\nA,1,Asia\nB,2,Europe\nC,3,Asia\n",
        'id\tregion\tnote\nA\tAsia\t"5 inches\nB\tEurope\t\nC\tAsia\n',
        'id,region,note\nA,Asia,"two\nlines"\nB,Europe,\nC,Asia,\n',
        json.dumps({"nodes": {name: {"region": value} for name, value in REGIONS.items()}}),
        json.dumps([{"id": name, "region": value} for name, value in REGIONS.items()]),
        {name: {"region": value} for name, value in REGIONS.items()},
        {"tip": list(REGIONS), "region": list(REGIONS.values())},
        pd.Series(REGIONS, name="region"),
    ],
)
def test_the_key_is_the_column_that_matches(source):
    assert trait(added(source), "region") == REGIONS


def test_a_list_of_records_is_one_table():
    records = [{"id": name, "region": value} for name, value in REGIONS.items()]
    assert trait(with_metadata(parse(TREE), records), "region") == REGIONS


def test_row_numbers_do_not_pass_for_numbered_tips():
    table = '"","id","region"\n1,3,"Asia"\n2,1,"Africa"\n3,2,"Europe"\n'
    assert trait(added(table, tree="((1,2),3);"), "region")["1"] == "Africa"


def test_names_that_match_no_node_are_reported():
    with pytest.warns(InputWarning, match="2 names match no node of the tree: X, Y"):
        network = added("Samples\ncode,region\nX,Oceania\nY,Africa\nA,Asia\n")
    assert trait(network, "region") == {"A": "Asia"}


@pytest.mark.parametrize("above", ["", "X,Asia\n"])
def test_no_header(above, recwarn):
    assert trait(added(above + "A,Asia\nB,Europe\nC,Asia\n"), "column 2") == REGIONS
    assert "no header" in str(recwarn[0].message)


def test_no_match_shows_both_spellings():
    with pytest.raises(InputError, match=r"No column holds names.*'A', 'B'.*line 2 has 'x'"):
        added("id,region\nx,Asia\n")


def test_an_accession_within_the_name():
    with pytest.warns(InputWarning, match=r"'KR1' to 'EBOV\|KR1\|GIN'"):
        network = added("acc,region\nKR1,a\nKR2,b\n", tree="(EBOV|KR1|GIN,EBOV|KR2|GIN);")
    assert trait(network, "region") == {"EBOV|KR1|GIN": "a", "EBOV|KR2|GIN": "b"}


@pytest.mark.filterwarnings("ignore:.*name")
def test_two_tips_with_one_name():
    with pytest.raises(InputError, match="line 3: 'A' is ambiguous, because 2 nodes"):
        added("id,region\nB,Asia\nA,Asia\n", tree="((A,B),A);")


def test_exact_names_tell_spaces_from_underscores():
    network = added("id,region\na b,x\na_b,y\n", tree="('a b',a_b);")
    assert [values["region"] for values in network.annotations[1:]] == ["x", "y"]


def test_pastml_repeats_a_row_for_tied_states():
    network = added("node\tmap\tmppa\nn1\tAsia\tEurope\nn1\t\tAsia\nA\tAsia\tAsia\n")
    assert trait(network, "mppa") == {"n1": ("Asia", "Europe"), "A": "Asia"}
    assert trait(network, "map") == {"n1": "Asia", "A": "Asia"}


def test_other_rows_that_disagree_are_reported():
    with pytest.warns(InputWarning, match="line 4: 'A' has an earlier row with another 'region'"):
        added("id,region\nA,Asia\nB,Asia\nA,Europe\nB,Asia\n")


def test_na_among_continents():
    with pytest.warns(InputWarning, match="North America"):
        assert trait(added("id,region\nA,EU\nB,NA\nC,AS\n"), "region")["B"] == "NA"
    assert trait(added("id,state\nA,NY\nB,NA\nC,ND\n"), "state") == {"A": "NY", "C": "ND"}


def test_codes_are_not_rewritten_as_numbers():
    network = added("id,code\nA,007\nB,1.10\nC,12e345\n")
    assert trait(network, "code") == {"A": "007", "B": "1.10", "C": "12e345"}


def test_lineages_and_seasons_are_not_rewritten_as_dates():
    network = added("id,lineage,season\nA,4.1.10,2011-12\nB,4.3.12,2010-11\n")
    assert network.annotations[2] == {"lineage": "4.1.10", "season": "2011-12"}


def test_treetimes_table_of_dates():
    network = added(
        "#Lower and upper bound delineate the 90% max posterior region\n"
        "#node\tdate\tnumeric date\nn0\t2010-07-02\t2010.5\nn1\t2011-04-02\t2011.25\n"
        "A\t2012-07-02\t2012.5\nB\t2012-04-01\t2012.25\nC\t2013-10-01\t2013.75\n"
    )
    assert network.date.tolist() == [2010.5, 2011.25, 2012.5, 2012.25, 2013.75]


def test_several_node_data_files_and_a_table():
    dates = {"n0": 2010.0, "n1": 2011.0, "A": 2012.5, "B": 2012.25, "C": 2013.0}
    lengths = {name: {"numdate": year, "date": "2000-01-01"} for name, year in dates.items()}
    states = {
        name: {"region": "Africa", "region_confidence": {"Africa": 1}} for name in ("n0", "A")
    }
    tree = parse(TREE)
    network = with_metadata(
        tree,
        [
            file("strain,Region\nA,Asia\nB,Europe\n"),
            file(json.dumps({"nodes": lengths, "clock": {"rate": 0.001}})),
            file(json.dumps({"nodes": states})),
        ],
    )
    assert [values.get("Region") for values in network.annotations] == [
        *("Africa", None, "Africa", "Europe", None)
    ]
    assert (network.date.tolist(), network.calendar) == (list(dates.values()), True)
    assert not any(tree.annotations)
