import pytest

from tests.support.qt import Ete, needs_qt


@pytest.fixture
def qt():
    needs_qt()


@pytest.fixture(params=[3, 4], ids=["ete3", "ete4"])
def ete(request, qt):
    return Ete(request.param)
