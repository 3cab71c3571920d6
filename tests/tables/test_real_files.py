"""The tables and JSON files in ../shared/data give the counts in SOURCES.tsv."""

import re
import string

import pytest

from ete_reticulate.api.reading import read
from ete_reticulate.formats.records.event_table import read_events
from ete_reticulate.formats.records.metadata import with_metadata
from ete_reticulate.formats.tables.headers import table_under
from ete_reticulate.formats.tables.sources import read_grids
from ete_reticulate.model.calendar import to_date
from ete_reticulate.model.edits.attach import attach_events
from tests.support.shared import needs_shared, shared, sources
from tests.support.tables import file, trait

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore::UserWarning")]

ROWS = [
    row
    for row in sources("columns") + sources("networks")
    if row["file"].endswith((".json", ".csv", ".tsv", ".tab")) and "geneflow" not in row["file"]
]
TREE_FOR = {"ancestral_states.tab": "named_tree.nwk", "linelist.csv": "contacts.csv"}


def opened(relative):
    path = shared(f"data/{relative}")
    if path.parent.name in ("columns", "networks") or path.name == "contacts.csv":
        return with_metadata(read(path))
    return with_metadata(read(path.with_name(TREE_FOR.get(path.name, "tree.nwk"))), path)


def _whole_table(relative):
    return table_under(read_grids(shared(f"data/{relative}"))[0], 0)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_counts(row):
    network, stated = opened(row["file"]), row["reticulations_or_trait_states"]
    assert len(network) > 1
    if row["tips"]:
        assert len(network.leaf_names) == int(row["tips"])
    if stated.isdigit():
        assert len(network.hybrids) == int(stated)
    for title, count in re.findall(r"(\w+):(\d+)", stated):
        states = {value for value in trait(network, title).values() if isinstance(value, str)}
        if row["file"].endswith("colombia/metadata.tsv"):  # It also has rows for other trees.
            states |= {values[title] for values in _whole_table(row["file"]).traits()}
        assert len(states) == int(count)


@pytest.mark.parametrize(
    ("relative", "nodes", "roots"),
    [
        ("outbreaks_ebola_sim/contacts.csv", 5511, 1711),
        ("outbreaks_measles_hagelloch_1861.csv", 188, 4),
        ("outbreaks_mers_korea_2015/linelist.csv", 162, 67),
        ("outbreaker2_fake_outbreak.csv", 30, 3),
    ],
)
def test_forests(relative, nodes, roots):
    network = opened(f"columns/{relative}")
    assert (len(network), len(network.tree.roots), network.inner_cases) == (nodes, roots, True)


@pytest.mark.parametrize(
    ("relative", "latest"),
    [
        ("beast_ebola_makona.mcc.tree", "2015-10-24"),
        ("beast_mers_host.mcc.tree", "2015-09-17"),
        ("augur_zika_colombia/branch_lengths.json", "2017-09-24"),
        ("outbreaks_measles_hagelloch_1861.csv", "1862-01-24"),
        ("treetime_zika/metadata.csv", None),
        ("treetime_mugration_wnv_state.nexus", None),
        ("auspice_flu_h3n2_tips_only.json", None),
    ],
)
def test_only_time_trees_get_a_calendar(relative, latest):
    network = opened(f"columns/{relative}")
    assert (str(to_date(network.date.max())) if network.calendar else None) == latest


def test_mass_migrations():
    """The events use the letters that the tips had before they were numbered."""
    letters = iter(string.ascii_lowercase[12:20] + string.ascii_lowercase[:12])
    numbered = shared("data/networks/geneflow_simulated_tree.nwk").read_text()
    tree = read(file(re.sub(r"S\d\d", lambda _: next(letters), numbered)))
    events = read_events(shared("data/networks/geneflow_simulated_events.json"), tree)
    assert (events[1].donor, events[1].recipient) == ("m", tuple("efghi"))
    assert len(attach_events(tree, events).hybrids) == 5
