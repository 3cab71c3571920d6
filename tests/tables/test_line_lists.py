"""Who infected whom, in tables as field teams and simulators write them."""

import warnings

import pytest

import ete_reticulate as er
from ete_reticulate.api.sources import open_source
from ete_reticulate.model.calendar import to_date
from tests.support.tables import days, file, parents

pytestmark = pytest.mark.filterwarnings("error::ete_reticulate.InputWarning")


def rows(text):
    """A file whose lines are written with " / " between them."""
    return file(text.replace(" / ", "\n") + "\n")


def cases(table, *lists, **options):
    return open_source(rows(table), metadata=[*map(rows, lists)], cases=True, **options).network


def warned(pattern, table, *lists, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        network = cases(table, *lists, **options)
    assert any(pattern in str(warning.message) for warning in caught), caught
    return network


def links(network):
    """Each link as its names and the case's time, since a name may stand for two infections."""
    ends = zip(network.tree.parent.tolist(), network.names, network.date.tolist(), strict=True)
    return {(network.names[up], network.date[up], name, at) for up, name, at in ends if up >= 0}


def noted(network, text):
    return any(text in note for note in network.notes)


@pytest.mark.parametrize("title", ["validated_sum", "updated_fee", "consolidated", "candidate_no"])
def test_a_title_that_merely_contains_date_holds_no_dates(title):
    layout = er.layout_columns(rows(f"id,infector,{title} / m,,31000 / n,m,45000"), title)
    assert not layout.network.calendar
    assert noted(layout, "For a time axis, name the column of the cases' dates with date= (--date)")


@pytest.mark.parametrize("title", ["date_entered", "Created on", "last_modified_date"])
def test_a_record_keeping_date_is_used_only_on_request(title):
    contacts = f"from,to,{title} / m,n,2022-09-01 / m,x,2022-09-01 / n,y,2022-09-02"
    listed = "id,onset / m,2022-05-02 / n,2022-05-07"
    assert days(warned("No row for 2", contacts, listed))["n"] == "2022-05-07"
    assert days(warned("No row for 2", contacts, listed, date=title))["n"] == "2022-09-01"


@pytest.mark.parametrize(
    ("table", "flag"),
    [
        ("row,source_uid,target_uid / r1,m,n / r2,n,o", "source_uid,target_uid"),
        ("Primary ID,Secondary ID,Site / m,n,x / n,o,y / z,w,y", None),
        (
            "ID_recipient,k_recipient,ID_source,k_source / n,1,m,1 / o,1,n,1",
            "ID_source,ID_recipient",
        ),
        ("Nº;Lugar;Contagiado por / m;Cali; / n;Cali;m / o;Buga;n", "'Contagiado por,Nº'"),
    ],
)
def test_unknown_titles_are_refused_with_the_option_that_opens_them(table, flag):
    flag = flag or "'Primary ID,Secondary ID'"
    with pytest.raises(er.InputError, match=f"--links {flag}"):
        cases(table)
    assert parents(cases(table, links=flag.strip("'"))).items() >= {("n", "m"), ("o", "n")}


def test_links_must_name_columns_of_a_table():
    with pytest.raises(er.InputError, match=r"No column is called 'by'.*choose two of: id, via"):
        cases("id,via / m, / n,m", links=("by", "id"))
    with pytest.raises(er.InputError, match="seems to be a tree"):
        cases("((m,n),o);", links="a,b")


def test_a_matrix_of_probabilities_is_explained():
    with pytest.raises(er.InputError, match="a row for each pair"):
        cases(",m,n,o / m,0,0.8,0.3 / n,0.1,0,0.6 / o,0,0.1,0")


def test_all_bad_links_are_dropped_and_reported_at_once():
    table = "id,infector,day / m,n,1 / n,m,6 / o,o,7 / p,r,2 / q,p,5 / r,q,9 / ,m,4"
    with pytest.warns(er.InputWarning) as caught:
        network = cases(table)
    (message,) = (str(warning.message) for warning in caught)
    for part in ("Dropped 4 links", "n to m (dated backwards", "r to p", "o to itself", "line 8"):
        assert part in message
    assert parents(network) == {"m": None, "n": "m", "o": None, "p": None, "q": "p", "r": "q"}


@pytest.mark.parametrize("cell", ["son of H2", "H2 (work)", "probably H2", "H2's wedding"])
def test_free_text_that_names_a_case_is_that_case(cell):
    network = warned("as H2", f"id,infector / H1, / H2,H1 / H3,{cell}")
    assert parents(network) == {"H1": None, "H2": "H1", "H3": "H2"}


def test_two_cases_in_free_text_are_rivals():
    network = cases("id,infector / H1, / H2,H1 / H3,H1 and H2")
    assert len(network) == 3
    assert network.annotations[network.names.index("H3")]["possible_infectors"] == ("H1", "H2")


@pytest.mark.parametrize("word", ["Unk", "unlinked", "Under investigation", "TBD", "ignorado"])
def test_a_word_for_no_known_source_is_no_case(word):
    network = cases(f"id,infector / Ann,{word} / Bo,Ann / Cy,{word}")
    assert parents(network) == {"Ann": None, "Bo": "Ann", "Cy": None}


@pytest.mark.parametrize("code", ["999", "88", "-9"])
def test_a_questionnaires_code_is_no_case(code):
    network = warned(f"no infector: {code}", f"id,infector / 1,{code} / 2,1 / 3,{code}")
    assert parents(network) == {"1": None, "2": "1", "3": None}


def test_but_a_number_among_the_others_is():
    assert parents(cases("id,infector / 100,99 / 101,100")) == {
        "99": None,
        "100": "99",
        "101": "100",
    }


def test_a_guess_that_the_dates_refute_is_given_up():
    table = 'id,Linked cases,day / 1,"2,3",0 / 2,,4 / 3,4,5 / 4,,9'
    with pytest.raises(
        er.InputError, match=r"'Linked cases' has 3 of 3.*--links 'id,Linked cases'"
    ):
        cases(table)
    assert parents(cases(table, links="id,Linked cases")) == {
        "1": None,
        "2": "1",
        "3": "1",
        "4": "3",
    }


def test_a_reinfection_is_a_second_case_with_its_own_descendants():
    network = cases("source,target,date / ,m,0 / m,n,3 / n,o,7 / o,p,50 / p,n,99 / n,q,104")
    assert len(network) == 6
    assert links(network) == {
        *(("m", 0, "n", 3), ("n", 3, "o", 7), ("o", 7, "p", 50)),
        *(("p", 50, "n", 99), ("n", 99, "q", 104)),
    }


def test_so_is_one_in_epimodels_log():
    network = cases("at,sus,inf,infDur / 2,4,1,1 / 3,6,1,2 / 9,4,6,6 / 10,8,4,1")
    assert links(network) == {
        ("1", 1, "4", 2),
        ("1", 1, "6", 3),
        ("6", 3, "4", 9),
        ("4", 9, "8", 10),
    }


def test_two_exposures_in_one_week_are_rivals():
    network = cases("from,to,date / m,n,2022-05-02 / m,o,2022-05-05 / n,o,2022-05-07")
    assert sorted(network.names) == ["m", "n", "o"]


@pytest.mark.parametrize(
    "header",
    ["chain,infectee,infector,generation", "n,id,ancestor,generation", "hh_id,id,infector,x"],
)
def test_ids_that_start_again_in_each_chain_stay_apart(header):
    network = warned("start again", f"{header} / 1,1,NA,1 / 2,1,NA,1 / 1,2,1,2 / 2,2,1,2 / 2,3,2,3")
    assert parents(network) == {"1:1": None, "1:2": "1:1", "2:1": None, "2:2": "2:1", "2:3": "2:2"}


def test_a_person_in_two_clusters_is_one_case():
    network = cases("cluster,infector,infectee / x,m,n / x,m,o / x,m,p / y,q,p / y,q,r")
    assert sorted(network.names) == list("mnopqr")


def test_a_contact_who_did_not_become_a_case_is_left_out():
    network = warned("Left out 1 contact", "from,to,was_case / m,n,Y / m,o,N / n,p,Y")
    assert parents(network) == {"m": None, "n": "m", "p": "n"}


def test_links_without_a_direction_are_pointed_out():
    warned("no direction for 1 row", "source,target,directed / m,n,true / n,o,false")


@pytest.mark.parametrize(
    ("names", "listed"),
    [("007 008 120", "7 8 120"), ("007 008 009", "7 8 9"), ("k-1 k-2 k-3", "K1 K2 K3")],
)
def test_a_line_list_whose_ids_a_spreadsheet_has_changed(names, listed):
    a, b, c = names.split()
    line_list = "id,day / {},1 / {},4 / {},9".format(*listed.split())
    network = warned("spelled unlike", f"from,to / {a},{b} / {b},{c}", line_list)
    assert links(network) == {(a, 1, b, 4), (b, 4, c, 9)}


def test_transphylos_phylogeny_is_not_taken_for_its_cases():
    with pytest.raises(er.InputError, match="extractTTree"):
        cases(
            "V1,V2,V3,V4 / 2011.5,0,0,1 / 2011.9,0,0,2 / 2011.2,2,0,1 / 2011.0,1,3,1 / 2010,4,0,0"
        )


def test_transphylos_cases_are_joined_by_row():
    ttree = ",V1,V2,V3 / 1,2011.1,2011.5,0 / 2,2011.4,2011.9,1"
    with pytest.raises(er.InputError, match=r"case i is row i of the ttree's nam.*column id"):
        cases(ttree, "name,herd / oak,x / elm,y")
    assert [own["herd"] for own in cases(ttree, "id,herd / 1,x / 2,y").annotations] == ["x", "y"]


@pytest.mark.parametrize(
    "labelings", [["t1 lung / t2 bone"], ["t1 lung / t2 bone", "r lung / s lung"]]
)
def test_labels_for_a_clone_trees_ancestors_make_them_no_cases(labelings):
    network = warned("no header", "r t1 / r s / s t2", *labelings)
    assert (network.inner_cases, network.leaf_names) == (False, ["t1", "t2"])


def test_hosts_named_like_titles_do_not_make_a_row_the_header():
    table = "first,second,count / source,target,6 / source,ann,2 / ann,eve,5"
    assert parents(warned("'first' and 'second'", table))["target"] == "source"


def test_each_doubt_reaches_the_drawing():
    table = (
        "from,to,onset,support,site / ,m,2022-05-01,,x / m,n,,0.4,y / n,o,2022-05-20,0.9,y"
        " / o,p,2022-05-12,1,x"
    )
    drawing = er.layout_columns(rows(table), "site")._drawing
    names = drawing.network.names

    def marked(mask):
        return [name for name, is_so in zip(names, mask, strict=True) if is_so]

    assert (marked(drawing.date_estimated), marked(drawing.date_moved)) == (["n"], ["p"])
    assert marked(drawing.link_support < 0.5) == ["n"]


@pytest.mark.parametrize(("onset", "is_stray"), [("2021-05-09", True), ("2022-07-09", False)])
def test_a_mistyped_year_is_pointed_out(onset, is_stray):
    network = cases(
        f"id,infector,onset / m,,2022-05-01 / n,m,2022-05-05 / o,,{onset} / p,n,2022-05-11"
    )
    assert noted(network, f"o on {onset}. Check the year") == is_stray


def test_days_of_an_outbreak_go_on_the_calendar():
    network = cases("id,infector,day / m,,0 / n,m,3", last_date="2020-03-01")
    assert [str(to_date(year)) for year in network.date] == ["2020-02-27", "2020-03-01"]


def test_any_word_for_a_gap_is_no_transmission():
    table = "id,infector,job / m,,cook / n,m,UNK / o,m,Not stated / p,m,Desconocido / q,m,nurse"
    layout = er.layout_columns(rows(table), "job")
    assert [row["target"] for row in layout.transmissions] == ["q"]


def test_one_unreadable_support_does_not_cost_the_others():
    table = "infector,infectee,support / m,n,0.3 / n,o,about 0.9 / n,p,0.8"
    network = warned("line 3, column 'support'", table)
    support = dict(zip(network.names, network.support.tolist(), strict=True))
    assert (support["n"], support["p"]) == (0.3, 0.8)
