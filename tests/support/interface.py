"""All that a program may rely on, as JSON. At a release, record it:

python -m tests.support.interface > tests/stored/releases/VERSION/interface.json
"""

import inspect
import json
from dataclasses import fields, is_dataclass
from importlib import import_module

import ete_reticulate as er
from tests.support.cli import flags

NETWORK_PARTS = ("name", "leaf_names", "hybrids", "notes", "edges")
"""The rest of a Network is not public."""
FOR_ADAPTERS = {
    "model.adapter": ("Adapter", "HostReading"),
    "model.builder": ("NetworkBuilder",),
    "adapters.trees": ("TreeAdapter", "NodeFacts"),
}


def public_classes():
    """Found through results, which is how a program gets at those that are not exported."""
    network = er.parse("((A_x,(B_y)#H1),(#H1,C_x));")
    columns, classes = er.layout_columns(er.parse("(A_x,B_y);"), "field:2"), er.classify(network)
    results = {
        "NetworkLayout": er.layout_network(network),
        "ColumnLayout": columns,
        "PlanarLayout": er.layout_planar(network),
        "DagmapLayout": er.layout_dagmap(network),
        "CrossingKinds": columns.crossing_kinds,
        "Classification": classes,
        "Evidence": classes.evidence("planar"),
        "Gall": classes.galls[0],
        "Edge": network.edges[0],
    }
    exported = {name: getattr(er, name) for name in ("Layout", "Network", "Reticulation")}
    return exported | {name: type(result) for name, result in results.items()}


def members(kind):
    """Each public attribute. A field without a default has the value None."""
    names = (
        {*dir(kind), *(field.name for field in fields(kind))} if is_dataclass(kind) else dir(kind)
    )
    return {
        name: getattr(kind, name, None)
        for name in sorted(NETWORK_PARTS if kind is er.Network else names)
        if not name.startswith("_")
    }


def _parameters(function):
    """As in a signature: "**name" takes any keyword, and all after "*" are keywords only."""
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    words = [str(parameter) for parameter in bare]
    starred = [index for index, p in enumerate(bare) if p.kind is p.KEYWORD_ONLY][:1]
    return [*words[: starred[0]], "*", *words[starred[0] :]] if starred else words


def _flag(action):
    described = {key: getattr(action, key) for key in ("nargs", "default", "const", "required")}
    return described | {"choices": action.choices and list(action.choices)}


def current_interface():
    """Each name with its parameters, or with None if it is not called. And each flag."""
    classes = public_classes()
    for module, names in FOR_ADAPTERS.items():
        home = import_module(f"ete_reticulate.{module}")
        classes |= {f"{module}.{name}": getattr(home, name) for name in names}
    things = {name: getattr(er, name) for name in er.__all__}
    for owner, kind in classes.items():
        things |= {f"{owner}.{name}": value for name, value in members(kind).items()}
    names = {
        name: _parameters(thing) if inspect.isfunction(thing) or thing is er.Reticulation else None
        for name, thing in things.items()
    }
    appearance = import_module("ete_reticulate.render.appearance").Appearance
    return {
        "names": names | {f"Appearance.{key}": None for key in appearance.__annotations__},
        "flags": {
            f"{command} {flag}": _flag(action)
            for command, actions in flags().items()
            for flag, action in actions.items()
        },
    }


if __name__ == "__main__":
    sections = (
        ",\n".join(f" {json.dumps(name)}: {json.dumps(value)}" for name, value in entries.items())
        for entries in current_interface().values()
    )
    print('{{"names": {{\n{}\n}}, "flags": {{\n{}\n}}}}'.format(*sections))
