import warnings

import pytest

import ete_reticulate as er


@pytest.fixture(autouse=True)
def _odd_lengths_and_gammas_are_expected():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(back in time|not to scale|add up to)", er.InputWarning)
        yield
