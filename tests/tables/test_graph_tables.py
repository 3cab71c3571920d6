import random

import numpy as np
import pytest

from ete_reticulate.api.reading import parse, read
from ete_reticulate.formats.records.event_table import read_events
from ete_reticulate.formats.records.metadata import with_metadata
from ete_reticulate.model.errors import InputError, InputWarning
from tests.support.tables import days, file, parents, trait, workbook

pytestmark = pytest.mark.filterwarnings("error")

DIAMOND = "R,a\nR,b\na,A\na,h\nb,h\nb,C\nh,B\n"
CHAIN = {"1": None, "2": "1", "3": "2"}


def outbreak(table, line_list=None, **options):
    return with_metadata(read(file(table)), line_list and file(line_list), **options)


@pytest.mark.parametrize("header", ["from,to", "Parent,Child", "source,target", "parent,node"])
def test_one_root_is_a_network(header):
    network = read(file(f"{header}\n{DIAMOND}"))
    assert (network.leaf_names, len(network.edges), network.inner_cases) == (list("ABC"), 1, False)


@pytest.mark.parametrize("header", ["V1,V2\n", ""])
def test_unnamed_columns_are_parent_then_child(header):
    with pytest.warns(InputWarning, match="first was read as the parent"):
        assert read(file(header + DIAMOND)).leaf_names == list("ABC")


@pytest.mark.parametrize(
    ("weights", "gamma", "length"),
    [((70, 30), 0.3, None), ((0.7, 0.3), 0.3, None), ((2, 3), None, 3)],
)
def test_weights_into_a_hybrid_are_shares_if_they_add_up(weights, gamma, length):
    table = "from,to,weight\nR,a,1\nR,b,1\na,A,1\na,h,{}\nb,h,{}\nb,C,1\nh,B,1\n".format(*weights)
    (edge,) = read(file(table)).edges
    assert (edge.gamma, edge.length) == (gamma, length)


def test_tidytree_names_the_root_as_its_own_parent():
    network = read(file("parent,node,branch.length\n3,1,0.5\n3,2,1.5\n3,3,NA\n"))
    assert (network.names, network.length[1:].tolist()) == (("3", "1", "2"), [0.5, 1.5])


def test_the_format_overrides_the_guess():
    assert read(file("from,to\n" + DIAMOND), format="contacts").edges == ()
    with pytest.raises(InputError, match="2 roots"):
        read(file("from,to\nA,B\nC,D\n"), format="edges")


def test_a_line_list_alone_holds_no_tree():
    with pytest.raises(InputError, match=r"holds no tree.*--metadata"):
        read(file("id,source,age\n1,funeral,30\n2,other,4\n3,other,50\n"))


def test_metadata_for_the_tips_leaves_a_network_a_network():
    assert len(outbreak("from,to\n" + DIAMOND, "id,region\nA,x\nB,y\nC,x\n").edges) == 1


@pytest.mark.parametrize(
    "table",
    [
        "id,infector\n1,NA\n2,1\n3,2\n",
        "id,infector\n1,\n2,1.0\n3,2.0\n",
        "id,infector\n1,0\n2,1\n3,2\n",
        "Case No.,Infected by\n1,index case\n2,1\n3,2\n",
        "id,source,ward\n1,,a\n2,1.0,b\n3,2.0,a\n",
        "code,ances\n1,None\n2,1\n3,2\n",
        "infector,case_id,source\n1,2,funeral\n2,3,other\n",
        "hosts.ID,inf.by,inf.time\n1,NA-1,0\n2,1,3\n3,2,4\n",
        "from,to,time,support\nNA,1,0,NA\n1,2,3,1\n2,3,4,0.9\n",
        "infector,infectee,frequency\n1,2,daily\n2,3,once\n",
        "infectee,infector\n2,1\n3,2\n3,2\n",
    ],
)
def test_ways_to_say_who_infected_whom(table):
    assert parents(outbreak(table)) == CHAIN


def test_patient_zero_in_a_list_of_pairs():
    assert parents(outbreak("infector,infectee\n0,1\n")) == {"0": None, "1": "0"}


def test_pairs_with_columns_for_both_sides():
    network = outbreak(
        "infector,infectee,infector_onset,infectee_onset\n"
        "1,2,2020-03-01,2020-03-05\n2,3,2020-03-05,2020-03-09\n"
    )
    assert days(network) == {"1": "2020-03-01", "2": "2020-03-05", "3": "2020-03-09"}


def test_contacts_and_line_list_in_one_workbook():
    book = workbook(
        [["from", "to"], ["1", "2"], ["2", "3"]],
        [["id", "ward"], ["1", "a"], ["2", "b"], ["3", "a"]],
    )
    network = outbreak(book, book)
    assert (parents(network), trait(network, "ward")) == (CHAIN, {"1": "a", "2": "b", "3": "a"})


def test_of_several_infectors_one_that_came_earlier_is_drawn():
    network = outbreak("from,to,via\nA,B,x\nB,C,y\nA,C,z\n", "id,onset\nA,1\nB,9\nC,5\n")
    assert (parents(network)["C"], trait(network, "via")["C"]) == ("A", "z")
    assert trait(network, "possible_infectors") == {"C": ("B", "A")}
    assert "Several possible infectors are listed for 1 case (C)" in network.notes[0]


def test_names_that_only_one_table_has_are_reported():
    with pytest.warns(InputWarning, match="No row for 1 case of the contacts: Cy"):
        network = outbreak("from,to\nAl,Bo\nBo,Cy\n", "id,ward\nAl,x\nBo,y\nCi,x\n")
    assert network.notes == ("Linked to no other case: 1 case (Ci).",)


def test_the_most_probable_infector_wins():
    network = outbreak("infector,infectee,support\nA,C,0.2\nB,C,0.8\n")
    assert parents(network)["C"] == "B"


@pytest.mark.parametrize("cell", ["2;1", '"2, 1"', "2 or 1", "2/1"])
def test_several_infectors_in_one_cell(cell):
    network = outbreak(f"id,infector\n1,\n2,1\n3,{cell}\n")
    assert (parents(network), trait(network, "possible_infectors")) == (CHAIN, {"3": ("2", "1")})


def test_an_infector_that_would_close_a_cycle_is_passed_over():
    assert parents(outbreak("infector,infectee\n3,2\n1,2\n2,3\n")) == CHAIN


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,\n2,7\n", "have no row, so each starts a chain: 7"),
        ("1,1\n2,1\n", "Dropped 1 link.*: 1 to itself"),
        ("1,\n,1\n", r"line 3 \(no case is named"),
    ],
)
def test_doubtful_rows(rows, message):
    with pytest.warns(InputWarning, match=message):
        outbreak("id,infector\n" + rows)


def test_two_cases_with_one_id():
    with pytest.warns(InputWarning, match="Rows with one ID and infector disagree.*: 2"):
        assert trait(outbreak("id,infector,ward\n1,,a\n2,1,b\n2,1,c\n"), "ward")["2"] == "b"


def test_weeks_are_not_months():
    assert not outbreak("id,infector,week_report\n1,,2015_05\n2,1,2015_11\n").calendar


def test_missing_dates_are_estimated_and_marked():
    network = outbreak(
        "id,infector,onset,reported\n"
        "root,,,\nA,root,2020-03-10,2020-03-12\nB,A,2020-03-14,2020-03-16\n"
        "late,A,,2020-03-22\nmiddle,B,asymptomatic,\nC,middle,2020-03-24,\nend,C,,\nalone,,,\n",
        date="onset",
    )
    estimated = {
        "root": "2020-03-06",
        "late": "2020-03-20",
        "middle": "2020-03-19",
        "end": "2020-03-28",
        "alone": "2020-03-24",
    }
    assert days(network) == {"A": "2020-03-10", "B": "2020-03-14", "C": "2020-03-24"} | estimated
    assert trait(network, "date_estimated").keys() == estimated.keys()
    assert "asymptomatic" in network.notes[0]
    assert "No date for 5 cases" in network.notes[1]


def test_a_partial_date_stays_in_its_month_and_after_its_infector():
    table = "id,infector,date\n1,,2016-03-25\n2,1,2016-03-XX\n3,2,2016-04-XX\n"
    found = days(outbreak(table))
    assert "2016-03-25" < found["2"] <= "2016-03-31"
    assert found["3"] == "2016-04-16"


def test_onset_before_the_infectors_is_kept_and_noted():
    network = outbreak("id,infector,onset\n1,,5\n2,1,3\n")
    assert (network.date.tolist(), network.calendar) == ([5, 3], False)
    assert network.notes == ("Dated before their infector: 1 case (2).",)


def test_the_date_column():
    table = (
        "id,infector,date_of_birth,days_to_onset,date_report,date_infection,date_onset\n"
        "1,,1980-01-01,3,2020-03-09,,2020-03-05\n2,1,1990-01-01,4,2020-03-19,2020-03-11,2020-03-15\n"
    )
    assert days(outbreak(table))["2"] == "2020-03-15"
    assert "those of 'date_onset'" in outbreak(table).notes[0]
    assert days(outbreak(table, date="Date Report"))["2"] == "2020-03-19"


def test_day_against_month():
    table = "id,infector,onset,report\n1,,01/03/2020,{}\n2,1,05/03/2020,2020-03-16\n"
    assert days(outbreak(table.format("13/03/2020")))["2"] == "2020-03-05"
    with pytest.raises(InputError, match="column 'onset': The date '01/03/2020' is ambiguous"):
        outbreak(table.format("2020-03-13"))
    assert days(outbreak(table.format("2020-03-13"), date="report"))["2"] == "2020-03-16"


def test_a_date_that_does_not_exist():
    with pytest.raises(InputError, match="Case 2 has '2020-02-30', which is not a date"):
        outbreak("id,infector,onset\n1,,2020-02-20\n2,1,2020-02-30\n")


def test_estimates_never_put_a_case_before_its_infector():
    rng = random.Random(3)
    for _ in range(100):
        truth, rows = [0.0], ["0,,0,2"]
        for case in range(1, 15):
            infector = rng.randrange(case)
            truth.append(truth[infector] + rng.randint(1, 9))
            onset, report = (rng.choice(["", truth[case] + lag]) for lag in (0, rng.randint(0, 20)))
            rows.append(f"{case},{infector},{onset},{report}")
        network = outbreak("id,infector,onset,report\n" + "\n".join(rows), date="onset")
        assert (network.date[1:] >= network.date[network.tree.parent[1:]]).all()
        for name, onset in trait(network, "onset").items():
            assert network.date[network.names.index(name)] == float(onset)


def test_a_long_chain():
    rows = "".join(f"{case},{case + 1},{case}\n" for case in range(20_000, 0, -1))
    network = read(file("infector,infectee,day\n" + rows))
    assert network.tree.depth.max() == 20_000
    assert np.isfinite(network.date).all()


@pytest.mark.parametrize(
    "cell",
    ["C,D", "(C, D)", "C+D", "C;D", "C D", "C|D", "MRCA(C,D)", "(C:0.1,D:0.2)", 'c("C","D")'],
)
def test_an_event_at_a_common_ancestor(cell):
    (event,) = read_events(file(f"donor\trecipient\n{cell}\tA\n"), parse("((A,B),(C,D));"))
    assert event.donor == ("C", "D")


@pytest.mark.parametrize("row", ["(A,B),(C,D)", "(A+B),(C+D)"])
def test_clades_without_quotes(row):
    events = read_events(file(f"donor,recipient\n{row}\nA,C\n"))
    assert [(e.donor, e.recipient) for e in events] == [(("A", "B"), ("C", "D")), ("A", "C")]


def test_a_whole_name_wins_over_a_list():
    tree = parse("(('A,B',A),(B,NA,'x (y)'));")
    events = read_events(file("from\tto\nA,B\tNA\nx (y)\tA\n"), tree)
    assert [(event.donor, event.recipient) for event in events] == [("A,B", "NA"), ("x (y)", "A")]


def test_all_columns_of_an_event():
    table = "Donor,Recipient,Gamma (%),Age (Ma),donor_age,Colour,gene\nA,B,30,1.5,2,#ff0000,cox1\n"
    (event,) = read_events(file(table))
    assert (event.gamma, event.age, event.donor_age, event.color) == (0.3, 1.5, 2, "#ff0000")
    assert (event.place, event.annotations) == ("in.csv, line 2", (("gene", "cox1"),))


def test_events_without_a_header():
    (event,) = read_events(file("A C 25%\n"), parse("((A,B),C);"))
    assert (event.donor, event.recipient, event.gamma) == ("A", "C", 0.25)


def test_mass_migrations_run_back_in_time():
    text = '[{"source_name": "(a,(b,c))", "destination_name": "d", "fraction": 0.1, "time": 50}]'
    (event,) = read_events(file(text))
    assert (event.donor, event.recipient, event.age, event.time) == ("d", ("a", "b", "c"), 50, None)


def test_a_date_for_a_tree_without_dates():
    with pytest.raises(InputError, match="is a date, but the tree has none"):
        read_events(file("donor,recipient,time\nA,C,2016-03-01\n"), parse("((A:1,B:1):1,C:2);"))
