"""Nothing that a Network hands out can change it, or any other network."""

import copy
import json
import pickle
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from ete3 import Tree

import ete_reticulate as er

TEXT = "(((A[&host=cow],#H1[&segment=HA]:::0.3),B),(C,(D)#H1));"
CHANGES = {
    "assign": lambda notes: notes.__setitem__("host", "bat"),
    "delete": lambda notes: notes.__delitem__("host"),
    "merge": lambda notes: notes.__ior__({"host": "bat"}),
    "update": lambda notes: notes.update(host="bat"),
    "setdefault": lambda notes: notes.setdefault("host", "bat"),
    "pop": lambda notes: notes.pop("host", None),
    "popitem": lambda notes: notes.popitem(),
    "clear": lambda notes: notes.clear(),
}


@pytest.fixture(params=["parsed", "pickled", "copied", "laid out", "loaded", "host"])
def network(request, tmp_path):
    parsed = er.parse(TEXT)
    assert parsed.hybrids.size  # Fills caches, which a copy must not bring along writable.
    layout = er.layout_network(parsed)
    layout.save(tmp_path / "a.json")
    return {
        "parsed": parsed,
        "pickled": pickle.loads(pickle.dumps(parsed)),
        "copied": copy.deepcopy(parsed),
        "laid out": layout.network,
        "loaded": er.load_layout(tmp_path / "a.json").network,
        "host": er.layout_network(Tree("((A[&&NHX:host=cow],B),C);"), [("A", "C")]).network,
    }[request.param]


def test_annotations_refuse_every_change(network):
    for notes in (*network.annotations, *(edge.annotations for edge in network.edges)):
        for change in CHANGES.values():
            with pytest.raises(TypeError, match="cannot be changed"):
                change(notes)
    assert network.annotations[network.names.index("A")]["host"] == "cow"
    assert not any(er.parse("(X,Y);").annotations)


def test_fields_and_arrays_refuse_changes(network):
    with pytest.raises(FrozenInstanceError):
        network.name = "other"
    for owner in (network, network.tree):
        values = {name: getattr(owner, name) for name in dir(owner) if not name.startswith("_")}
        arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
        assert len(arrays) > 5
        assert [name for name, array in arrays.items() if array.flags.writeable] == []


def test_a_network_keeps_no_dict_of_its_maker():
    notes = {"host": "cow"}
    network = replace(er.parse("(A,B);"), annotations=(notes,) * 3)
    notes["host"] = "bat"
    assert network.annotations[0] is network.annotations[2]
    assert json.dumps(network.annotations[1]) == '{"host": "cow"}'
    assert network.annotations[1] | {"year": 1} == {"host": "cow", "year": 1}


def test_a_pickle_gives_the_same_layout():
    network = er.parse(TEXT)
    again = pickle.loads(pickle.dumps(network))
    assert er.layout_network(again).to_dict() == er.layout_network(network).to_dict()


def test_what_the_reader_knew_survives_reordering_and_saving(tmp_path):
    network = er.parse("((A,B),(C,D));")
    doubts = tuple(("estimated_date",) if name == "D" else () for name in network.names)
    network = replace(network, doubts=doubts, time_unit="days", colors={"host": {"cow": "#aa0000"}})
    layout = er.layout_network(network, first="D")
    layout.save(tmp_path / "a.json")
    loaded = er.load_layout(tmp_path / "a.json").network
    assert np.array(loaded.names)[loaded.doubted("estimated_date")].tolist() == ["D"]
    assert loaded.time_unit == "days"
    assert loaded.colors == {"host": {"cow": "#aa0000"}}
    with pytest.raises(TypeError):
        loaded.colors["host"]["bat"] = "#000000"
