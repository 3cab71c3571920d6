import random
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from ete_reticulate.api.networks import layout_network
from ete_reticulate.api.reading import parse
from ete_reticulate.formats.records.metadata import with_metadata
from ete_reticulate.formats.text.dates import parse_day, parse_span
from ete_reticulate.model.calendar import decimal_year, to_date
from ete_reticulate.model.errors import InputError, InputWarning
from ete_reticulate.model.values import is_missing, natural_key, to_number, value_text
from ete_reticulate.render.palette import NO_VALUE, color_scale
from tests.support.tables import days, file


def test_gaps():
    gaps = [None, np.nan, np.float32("nan"), pd.NA, pd.NaT, " n/a ", "Unknown", "", ()]
    assert all(map(is_missing, gaps))
    assert not any(map(is_missing, [0, False, "0", "None", "ND", "Nan Province", ("A", "?")]))


def test_numbers():
    assert [to_number(text) for text in ("1e-3", " −2 ", ".5", 3)] == [0.001, -2, 0.5, 3]
    assert {to_number(text) for text in ("inf", "nan", "1_0", "1e999", True, 10**400)} == {None}
    assert [value_text(value) for value in (2.0, 2.5, ("A", "B"), {"b", "a"})] == [
        *("2", "2.5", "A+B", "a+b")
    ]


@pytest.mark.parametrize(
    "order",
    [
        ["<1", "1-4", "5-9", "10-14", "65+", "adult"],
        ["-2", "-1", "0.25", "0.5", "10"],
        ["B.1.2", "b.1.10", "Écosse", "Finland"],
    ],
)
def test_natural_order(order):
    assert sorted(order[1:] + order[:1], key=natural_key) == order


def test_days_survive_as_decimal_years():
    rng = random.Random(1)
    for day in (date(1800, 1, 1) + timedelta(rng.randrange(100_000)) for _ in range(2000)):
        assert to_date(decimal_year(day)) == day
        assert to_date(decimal_year(datetime(day.year, day.month, day.day))) == day


@pytest.mark.parametrize(
    ("text", "day"),
    [
        *((text, "2016-03-05") for text in ("2016-3-5", "5.3.2016", "05MAR2016", "5-Mar-16")),
        *((text, "2016-03-05") for text in ("March 5th, 2016", "5. März 2016", "2016年3月5日")),
        *((text, "2016-03-05") for text in ("2016-03-05 23:10:00+02:00", "Sat, 5 Mar 2016")),
        *((text, "2016-03-XX") for text in ("2016-03-XX", "2016-03", "Mar-2016", "03/2016")),
        ("2016-03-00", "2016-03-XX"),
        ("2016-03-1X", "2016-03-XX"),
        ("4/18/67", "1967-04-18"),
        ("2016-XX-XX", "2016-XX-XX"),
        ("5/5/2016", "2016-05-05"),
        *(
            (text, "None")
            for text in ("2016-02-30", "2015_21", "5/3/2016", "10-14", "Marseille 2016")
        ),
    ],
)
def test_spellings(text, day):
    assert str(parse_day(text)) == day


def test_partial_dates_span_their_month_or_year():
    assert parse_span("2016") == parse_span("2016-XX-XX") == (2016, 2017)
    assert parse_span("2016-02-XX") == pytest.approx((2016 + 31 / 366, 2016 + 60 / 366))
    assert parse_span("[2016.2:2016.4]") == (2016.2, 2016.4)


def _tree(names, scale=1.0):
    """The root is at 2010.0 if the tips are at 2011.5, 2012.25, 2014.75 and 2013.1."""
    a, b, c, d = (f"'{name}'" for name in names)
    lengths = [length * scale for length in (0.5, 1.25, 1, 2.75, 1.1, 2)]
    return "(({a}:{},{b}:{}):{},({c}:{},{d}:{}):{})root;".format(*lengths, a=a, b=b, c=c, d=d)


ISO = ["A|2011-07-02", "B|2012-04-01", "C|2014-10-01", "D|2013-02-06"]


@pytest.mark.parametrize(
    "names",
    [
        ISO,
        ["A_2011.5", "B_2012.25", "C_2014.75", "D_2013.1"],
        ["A/2011|2011-07-XX|x", "B/2012|2012-04-01|y", "C/2014|2014-XX-XX|x", "D|2013-02-06|x"],
        ["A_02/07/2011", "B_01/04/2012", "C_01/10/2014", "D_06/02/2013"],
        ["A_07/02/2011", "B_04/01/2012", "C_10/01/2014", "D_02/06/2013"],
        [f"{name}|2020-01-01" for name in ISO],
        [*ISO[:3], "undated"],
    ],
)
@pytest.mark.parametrize("scale", [1, 365.25], ids=["years", "days"])
def test_dates_in_tip_names_that_fit_the_branches(names, scale):
    network = parse(_tree(names, scale))
    assert network.calendar
    assert network.date[0] == pytest.approx(2010, abs=0.003)


def test_bare_years():
    assert parse("((A_1982:2,B_1990:10):5,C_1994:19);").date[0] == 1975


@pytest.mark.parametrize(
    "tree",
    [
        _tree(ISO, 0.001),
        _tree(ISO[::-1]),
        "((A_2016:0.01,B_2016:0.02):0.01,C_2016:0.04);",
        "((A_2015:0.01,B_2016:0.02):0.01,C_2016:0.04);",
        "((A_1982,B_1990),C_1994);",
        "((2001:1,2002:2):1,2003:4);",
        "((S2001:1,S2002:2):1,S2003:4);",
        "((KX2001.1:1,KX2002.1:2):1,KX2003.1:4);",
        "(s_2001:1,(s_2002:1,(s_2003:1,s_2003b:1):1):1);",
        "((s_2001:0.4,s_2002:1.7):0.3,s_2003:2.6);",
        "((A[&year=2001]:0.01,B[&year=2001]:0.02)[&year=2001]:0.01,C[&year=2002]:0.1)[&year=2001];",
        "(A[&time=1900.5]:1,B[&time=1950.5]:7)[&time=2000.5];",
    ],
)
def test_no_calendar_without_proof_that_lengths_are_times(tree):
    network = parse(tree)
    assert not network.calendar
    assert np.isnan(network.date).all()


@pytest.mark.parametrize("scale", [0.001, 0.02, 1, 100])
@pytest.mark.parametrize("form", ["s_{:%Y}", "s|{:%Y-%m}", "s|{:%Y-%m-%d}"])
def test_dates_that_have_nothing_to_do_with_the_lengths_give_no_calendar(form, scale):
    rng = random.Random(1)
    for _ in range(100):
        days_apart = rng.choice([10, 100, 1500])
        clades = [
            f"{tip}" + form.format(date(2019, 12, 27) + timedelta(rng.randrange(days_apart)))
            for tip in range(rng.randint(3, 12))
        ]
        while len(clades) > 1:
            pair = (f"{clades.pop(0)}:{scale * rng.expovariate(1)}" for _ in range(2))
            clades.append(f"({','.join(pair)})")
        assert not parse(clades[0] + ";").calendar


@pytest.mark.parametrize(("scale", "unit"), [(1, "years"), (365.25, "days")])
def test_lengths_set_the_times_and_the_user_is_told(scale, unit):
    network = parse(_tree(ISO, scale))
    steps = network.date[1:] - network.date[network.tree.parent[1:]]
    assert steps * scale == pytest.approx(network.length[1:])
    assert f"tip names, which fit the branch lengths as {unit}" in layout_network(network).notes[0]


def test_dates_in_metadata_that_are_not_used_are_noted():
    table = "id,date\n" + "".join(f"{name[0]},{name[2:]}\n" for name in ISO)
    (note,) = with_metadata(parse(_tree("ABCD", 0.001)), file(table)).notes
    assert "'date' are not used" in note


def test_north_america_gets_a_colour():
    assert NO_VALUE not in color_scale("region", ["EU", "NA", "AS"]).colors
    assert NO_VALUE in color_scale("region", ["north", "NA", "south"]).colors


def test_treetime_rounds_its_dates_so_lengths_refine_them():
    network = parse(
        "((A:0.503[&date=2011.50],B:1.247[&date=2012.25]):1[&date=2011.00],"
        "C:3.001[&date=2013.00]):0.1[&date=2010.00];"
    )
    assert network.date == pytest.approx([2010, 2011, 2011.503, 2012.247, 2013.001], abs=1e-9)


def test_dates_on_every_node_win_over_divergence():
    network = parse("(A:0.001[&date=2011.5],B:0.002[&date=2011.25])[&date=2010.5];")
    assert (network.date.tolist(), network.calendar) == ([2010.5, 2011.5, 2011.25], True)


def test_the_user_names_the_column():
    table = "id,Taken,date\n" + "".join(f"{n[0]},{n[2:]},2020-01-01\n" for n in ISO)
    tree = parse(_tree("ABCD"))
    assert days(with_metadata(tree, file(table), date="taken"))["C"] == "2014-10-01"
    with pytest.warns(InputWarning, match="'date' are not used"):
        assert not with_metadata(tree, file(table), date="date").calendar
    with pytest.raises(InputError, match=r"'when'.*--date.*date, Taken"):
        with_metadata(tree, file(table), date="when")


def test_day_against_month_in_metadata_is_named():
    table = "id,date\nA,02/07/2011\nB,01/04/2012\nC,01/10/2014\nD,06/02/2013\n"
    with pytest.warns(InputWarning, match="'02/07/2011' is ambiguous"):
        assert not with_metadata(parse(_tree("ABCD")), file(table)).calendar
