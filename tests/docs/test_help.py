"""`help()` explains each parameter of the public interface, and the types list the choices."""

import inspect
import pydoc
import re
from typing import Literal, Never, Unpack, get_args, get_origin, get_type_hints

import pytest
from matplotlib.artist import Artist
from matplotlib.axes import Axes

import ete_reticulate as er
from ete_reticulate.render.appearance import options
from tests.support.interface import members, public_classes

EXPORTED = {name: getattr(er, name) for name in er.__all__}
FUNCTIONS = {name: thing for name, thing in EXPORTED.items() if inspect.isfunction(thing)}
METHODS = {
    member.__qualname__: member
    for kind in public_classes().values()
    for member in members(kind).values()
    if inspect.isfunction(member) and member.__module__.startswith("ete_reticulate")
}
CALLS = FUNCTIONS | METHODS | {"Reticulation": er.Reticulation, "Edge": er.Edge}
CHOICES = ("style", "time", "base", "variant", "jump_time", "time_unit", "orientation")


def entries(call):
    """The names that head an entry of the help, such as "first, last : clade"."""
    text = pydoc.render_doc(call, renderer=pydoc.plaintext)
    heads = re.findall(r"^[ |]*((?:\w+, )*\w+) : .*\n[ |]*\w*\S", text, re.M)
    return {name for head in heads for name in head.split(", ")}


def types_of(call):
    """Some modules import their types only for the type checker, to start quickly."""
    late = vars(inspect.getmodule(er.layout_columns)) | {"Axes": Axes, "Artist": Artist}
    return get_type_hints(call, localns=late)


def parameters(call):
    """Those in the signature, and those that `**appearance` stands for."""
    found = set()
    for name, parameter in inspect.signature(call).parameters.items():
        if parameter.kind is not parameter.VAR_KEYWORD:
            found.add(name)
        elif (hint := types_of(call)[name]) is not Never:
            assert hint == Unpack[er.Appearance], f"**{name} hides keywords"
            found |= set(options("overlay" if call.__name__ == "overlay" else None))
    refused = {"width", "height", "dpi"} if call.__name__ == "tree_style" else set()
    return found - refused - {"self"}


def literals(hint):
    if get_origin(hint) is Literal:
        return set(get_args(hint))
    return {value for part in get_args(hint) for value in literals(part)}


@pytest.mark.parametrize("name", CALLS)
def test_help_explains_every_parameter(name):
    assert inspect.getdoc(CALLS[name])
    assert sorted(parameters(CALLS[name]) - entries(CALLS[name])) == []


def test_a_mention_in_passing_is_no_entry():
    def call(tree, style):
        """Draw `tree` in a style.

        Parameters
        ----------
        tree : Network
            It is not changed.
        """

    assert parameters(call) - entries(call) == {"style"}


@pytest.mark.parametrize("name", [*FUNCTIONS, *METHODS])
def test_choices_are_literals_that_the_help_lists(name):
    call = CALLS[name]
    for parameter, hint in types_of(call).items():
        if parameter in CHOICES and (call.__name__, parameter) != ("tree_style", "base"):
            assert literals(hint), f"{parameter} is not a Literal"
            assert [v for v in literals(hint) if f'"{v}"' not in inspect.getdoc(call)] == []


@pytest.mark.parametrize("name", [name for name in er.__all__ if name.endswith("Layout")])
def test_every_property_of_a_layout_is_explained(name):
    properties = {k: v for k, v in members(EXPORTED[name]).items() if isinstance(v, property)}
    assert [key for key, value in properties.items() if not inspect.getdoc(value)] == []


def test_the_classes_of_results_are_exported():
    network, tree = er.parse("((A,(B)#H1),(#H1,C));"), er.parse("(A_x,B_y);")
    results = [
        er.layout_network(network),
        er.layout_planar(network),
        er.layout_dagmap(network),
        er.layout_columns(tree, "field:2"),
        er.classify(network),
        network.edges[0],
    ]
    assert [result for result in results if type(result) not in EXPORTED.values()] == []
    assert "Appearance" in EXPORTED


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"labels": "no"}, "labels 'no'.*True, False"),
        ({"edge_color": "nonsense"}, "edge_color.*does not apply to columns.*node_color"),
        ({"node_colour": "field:2"}, "Did you mean node_color"),
    ],
)
def test_a_wrong_option_names_the_call_and_the_choices(keywords, message, tmp_path):
    layout = er.layout_columns(er.parse("(A_x,B_y);"), "field:2")
    with pytest.raises(er.InputError, match=rf"^save\(\): .*{message}"):
        layout.save(tmp_path / "a.svg", **keywords)
    assert not list(tmp_path.iterdir())
