"""A warning cites the user's line, however deep in the package it arises."""

import inspect

import pytest

import ete_reticulate as er

ODD_GAMMAS = "((A,#H1:::0.3),(B)#H1:::0.3);"
TIMED = "((A:1,B:1):3,(C:3,D:3):1);"
CALLS = [
    lambda path: er.parse(ODD_GAMMAS),
    lambda path: er.read(path),
    lambda path: list(er.read_all(path)),
    lambda path: er.classify(path),
    lambda path: er.layout_network(er.parse(TIMED), [("A", "D")], min_support=0.5),
    lambda path: er.layout_network(er.parse("((A:1,#H1:1):5,((B:9)#H1:1,C:9):1);")),
]


@pytest.mark.parametrize("call", CALLS)
def test_a_warning_cites_the_callers_line(call, tmp_path):
    path = tmp_path / "odd.nwk"
    path.write_text(ODD_GAMMAS)
    with pytest.warns(er.InputWarning) as caught:
        call(path)
    line = inspect.getsourcelines(call)[1]
    assert {(warning.filename, warning.lineno) for warning in caught} == {(__file__, line)}
