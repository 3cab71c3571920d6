"""Newick and NEXUS that the first release wrote. expected.json is what it read from them."""

import json
from pathlib import Path

import pytest

import ete_reticulate as er
from tests.support.networks_equal import contents

FOLDER = Path(__file__).parent / "newick"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", sorted(path.name for path in FOLDER.glob("*.n??")))
def test_a_stored_file_reads_as_it_did(name):
    network = er.read(FOLDER / name)
    assert json.loads(json.dumps({**contents(network), "tags": network.tags})) == EXPECTED[name]
