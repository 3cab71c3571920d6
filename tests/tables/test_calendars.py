"""The user sets a tree's calendar, and hears why a guess at it failed."""

from datetime import date

import pytest

import ete_reticulate as er
from ete_reticulate.model.calendar import to_date
from tests.support.tables import file

pytestmark = pytest.mark.filterwarnings("error::ete_reticulate.InputWarning")

TREE = "((e[&site=Fen]:30,f[&site=Tor]:10)[&site=Fen]:20,g[&site=Fen]:15)[&site=Fen];"


def laid_out(text=TREE, **options):
    return er.layout_columns(er.parse(text), "site", **options)


def window(layout):
    (row,) = layout.transmissions
    return row["earliest"], row["latest"]


@pytest.mark.parametrize("last", ["2020-03-21", "21 March 2020", date(2020, 3, 21)])
def test_the_last_date_and_days_count_leap_days(last):
    days = map(to_date, window(laid_out(last_date=last, time_unit="days")))
    assert list(map(str, days)) == ["2020-02-20", "2020-03-01"]


def test_lengths_are_years_unless_the_user_says_otherwise():
    layout = laid_out(last_date=2020.5)
    assert window(layout) == (1990.5, 2000.5)
    assert "--time-unit days" in " ".join(layout.notes)


@pytest.mark.parametrize("last", ["soon", "2020-03", "03/04/2020"])
def test_a_last_date_that_names_no_one_day_is_refused(last):
    with pytest.raises(er.InputError, match="--last-date"):
        laid_out(last_date=last)


def test_a_last_date_that_cannot_be_used_is_never_passed_over():
    with pytest.raises(er.InputError, match="a length for every branch"):
        laid_out("((e[&site=Fen],f[&site=Tor]),g);", last_date=2020)
    with pytest.warns(er.InputWarning, match="--last-date"):
        assert window(laid_out(last_date=2020, time="lengths")) == (20, 30)
    with pytest.warns(er.InputWarning, match="substitutions"):
        laid_out("(e[&site=Fen]:0.001,f[&site=Tor]:0.002);", last_date=2020)


def test_a_near_miss_names_the_misfits_and_the_flags_that_work():
    lengths = [1, 2, 3, 9, 5, 6, 7, 1.5]
    tips = (f"v{i}|{2001 + i}-07-02[&site=Fen]:{length}" for i, length in enumerate(lengths))
    text = f"({','.join(tips)});"
    (note,) = (note for note in laid_out(text).notes if "no calendar" in note)
    assert "6 fit" in note
    assert "v3|2004-07-02, v7|2008-07-02" in note
    assert "--last-date 2009-07-02" in note
    dated = laid_out(text, last_date="2009-07-02", time_unit="years").network
    assert str(to_date(dated.date[dated.names.index("v0|2001-07-02")])) == "2001-07-02"


def test_days_of_an_outbreak_fit_exactly_and_are_offered():
    table = "name,day\ne,150\nf,130\ng,115\n"
    assert "(--date day)" in " ".join(laid_out(metadata=file(table)).notes)
    layout = laid_out(metadata=file(table), date="day")
    assert (layout.network.date[0], window(layout)) == (100, (120, 130))
