"""Tables in the shapes that people type and that other programs write. The values are made up."""

import random

import pytest

import ete_reticulate as er
from ete_reticulate.formats.records.event_table import read_events
from ete_reticulate.formats.records.metadata import with_metadata
from ete_reticulate.render.traits import marked_nodes
from tests.support.tables import FORMS, days, file, parents, text, trait

CHAIN = {"1": None, "2": "1", "3": "2"}
MARCH = {"1": "2020-03-01", "2": "2020-03-05", "3": "2020-03-19"}


def cases(table):
    return with_metadata(er.read(file(table)))


@pytest.mark.parametrize(
    "table",
    [
        '"","infector","support","inf.times.Q2.5","inf.times.Q50"\n'
        '"1","index",1,0,1.5\n"2","1",1,0,2.5\n"3","2",1,0,4\n',
        "  infector inf.times.mean inf.times.sd\n3 2 4 1\n1 index 1.5 1\n2 1 2.5 1\n",
        '"","V1","V2","V3"\n"1",1.5,NA,0\n"2",2.5,3,1\n"3",4,5,2\n',
        "at,sus,inf,infDur\n1.5,1,NA,9\n2.5,2,1,9\n4,3,2,9\n",
        "date,source,target\n1.5,-1,1\n2.5,1,2\n4,2,3\n",
    ],
    ids=["phybreak", "phybreak printed", "TransPhylo", "EpiModel", "epiworld"],
)
def test_programs(table):
    network = cases(table)
    assert (parents(network), network.date.tolist()) == (CHAIN, [1.5, 2.5, 4])


def test_cases_without_ids_are_known_by_row():
    with pytest.warns(er.InputWarning, match="numbered by row"):
        assert parents(cases("infector,ward\n0,2\n1,2\n2,1\n")) == CHAIN


@pytest.mark.parametrize("title", ["Source of infection", "Exposed by", "Index case", "Epi link"])
def test_the_infector_column_is_found_by_its_ids(title):
    with pytest.warns(er.InputWarning, match=f"{title}' holds IDs"):
        assert parents(cases(f"Patient No.,contacts,{title}\n1,3,\n2,3,1\n3,1,2\n")) == CHAIN


@pytest.mark.parametrize("title", ["contacts", "contact_number", "n_infected", "days_exposed"])
def test_a_count_is_no_infector(title):
    with pytest.raises(er.InputError, match="holds no tree"):
        cases(f"id,{title}\n1,0\n2,1\n3,2\n4,9\n5,0\n6,8\n7,0\n8,0\n9,11\n10,12\n11,15\n12,19\n")


def test_a_place_among_numbered_infectors_is_no_case():
    with pytest.warns(er.InputWarning, match="no infector: abroad, market"):
        network = cases("id,source\nC1,abroad\nC2,market; C1\nC3,market\nC4,community\n")
    assert parents(network) == {"C1": None, "C2": "C1", "C3": None, "C4": None}


@pytest.mark.parametrize("form", ["00{}", "P{}", "Case {}", "#{}"])
def test_infectors_spelled_unlike_their_rows(form):
    with pytest.warns(er.InputWarning, match="spelled unlike"):
        network = cases(f"id,infector\n1,\n2,{form.format(1)}\n3,{form.format(2)}\n")
    assert parents(network) == CHAIN


@pytest.mark.parametrize(
    "header",
    [
        "infector.case,infectee.case,infector.onset,infectee.onset",
        "InfectorID,InfecteeID,InfectorOnset,InfecteeOnset",
    ],
)
def test_paired_columns(header):
    assert days(cases(f"{header}\n1,2,1/3/20,5/3/20\n2,3,5/3/20,19/3/20\n")) == MARCH


@pytest.mark.parametrize(
    ("title", "values"),
    [
        ("symptom_days", ("9", "3", "5")),
        ("days_infected", ("9", "3", "5")),
        ("infector_onset", ("2020-02-01", "2020-03-01", "2020-03-05")),
        ("infectious_until", ("2020-04-01", "2020-04-02", "2020-04-03")),
    ],
)
def test_durations_and_the_dates_of_others_do_not_date_a_case(title, values):
    rows = zip(CHAIN, ("", "1", "2"), values, MARCH.values(), strict=True)
    assert days(cases(text([("id", "infector", title, "date"), *rows]))) == MARCH


def test_year_month_and_day_in_three_columns():
    assert (
        days(cases("id,infector,year,month,day\n1,,2020,3,1\n2,1,2020,3,5\n3,2,2020,3,19\n"))
        == MARCH
    )


def test_doubtful_dates_are_told():
    assert "'onset' is not used" in cases("id,infector,onset\n1,,3-Mar\n2,1,7-Mar\n").notes[0]
    with pytest.warns(er.InputWarning, match="with the year last"):
        cases("id,infector,onset\n1,,20-03-01\n2,1,20-03-19\n")


def test_a_column_of_bare_pairs_counts_every_case():
    layout = er.layout_columns(er.read(file("from,to,at\nA,B,home\nA,C,work\nB,D,home\n")), "at")
    assert layout.cases == {"home": 3, "work": 1}


@pytest.mark.parametrize(
    ("tip", "cell"),
    [
        ("XX123456.1", "XX123456"),
        ("XX123456", "XX123456.2"),
        ("XX123456.1 Some virus", "XX123456"),
        ("hCoV-19_Peru_7_2020_EPI_ISL_41_2020-03-01", "EPI_ISL_41"),
        ("Peru/7/2020", "hCoV-19/Peru/7/2020"),
        ("Cote_d_Ivoire_2", "Côte d'Ivoire/2"),
    ],
)
@pytest.mark.parametrize("others", ["", "B,y\nC,y\n"], ids=["alone", "among exact names"])
def test_names_that_programs_have_changed(tip, cell, others):
    tree = er.parse(f"('{tip}',B,C);")
    with pytest.warns(er.InputWarning, match="matched loosely"):
        network = with_metadata(tree, file(f"id,r\n{cell},x\n{others}"))
    assert network.annotations[1] == {"r": "x"}


def test_loose_matches_keep_numbers_apart_and_leave_matched_tips_alone():
    with pytest.warns(er.InputWarning, match="2 names match no node"):
        network = with_metadata(er.parse("(s1-11,B);"), file("id,r\ns11-1,x\nB,y\nb,z\n"))
    assert trait(network, "r") == {"B": "y"}


def test_numbers_that_may_match_by_chance_are_told():
    with pytest.warns(er.InputWarning, match="numbers in column 'age'"):
        with_metadata(er.parse("(1,2,3);"), file("sample,age\nS1,3\nS2,1\nS3,2\n"))


def test_north_america_is_marked_on_an_infector_too():
    def dots(code):
        table = f"id,infector,ward,region\n1,,a,EU\n2,1,a,{code}\n3,2,a,AS\n"
        layout = er.layout_columns(er.read(file(table)), "ward")
        return len(marked_nodes(layout._drawing, "region")[0])

    with pytest.warns(er.InputWarning, match="North America"):
        assert dots("NA") == dots("OC") == dots("") + 1


def test_a_candidate_is_no_date():
    network = with_metadata(er.parse("(A,B);"), file("id,candidate\nA,30000\n"))
    assert trait(network, "candidate") == {"A": "30000"}


def test_tidytree_names_its_tips_under_label():
    table = "parent,node,branch.length,label\n3,1,1,A\n3,2,1,B\n3,3,NA,NA\n"
    assert er.read(file(table)).names == ("", "A", "B")


@pytest.mark.parametrize(
    ("table", "age"),
    [
        ("Source population,Target population,Migration weight,Time (Mya)\nA,B,0.3,2\n", 2),
        ("donor taxa,recipient taxa,phi,time years ago\nA,B,0.3,2\n", 2),
        ("A -> B 0.3\n", None),
    ],
)
def test_events(table, age):
    (event,) = read_events(file(table), er.parse("(A,B);"))
    assert (event.donor, event.recipient, event.gamma) == ("A", "B", 0.3)
    assert (event.age, event.time) == (age, None)


def test_a_direction_column_is_not_ignored_silently():
    with pytest.warns(er.InputWarning, match="'direction' is not read"):
        read_events(file("from,to,direction\nA,B,both\n"))


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize("seed", range(60))
def test_forms_combined(seed):
    rng = random.Random(seed)
    rows = [
        ["case_id", "infector", "onset", "site", "load"],
        ["P_1", "", "2020-03-01", "Guéckédou", "0.5"],
        ["P_2", "P_1", "2020-03-05", "São Paulo", ""],
        ["P_3", "P_2", "2020-03-19", "", "1.25"],
    ]
    form = rng.choice([name for name in FORMS if isinstance(FORMS[name](rows), str)])
    if rng.random() < 0.5:
        rows[0] = [title.upper() for title in rows[0]]
    content = FORMS[form](rows)
    if rng.random() < 0.5 and form != "sep= line":
        content = "Line list\n\n" + content
    if "\r" not in content:
        content = content.replace("\n", rng.choice(["\n", "\r\n", "\r", "\n\n"]))
    encodings = ["utf-8-sig", "utf-16", "utf-16-le"] + ["cp1252"] * (form != "accents apart")
    network = cases(content.encode(rng.choice(encodings)))
    assert parents(network) == {"P_1": None, "P_2": "P_1", "P_3": "P_2"}
    assert list(days(network).values()) == list(MARCH.values())
    assert trait(network, "site") == {"P_1": "Guéckédou", "P_2": "São Paulo"}
    assert trait(network, "load") == {"P_1": "0.5", "P_3": "1.25"}
