"""Options, refusals, files and the command line."""

import json

import pytest

import ete_reticulate as er
from tests.support.cli import run_cli
from tests.support.dagmaps import check_dagmap, random_galled, random_tip_planar, regions
from tests.support.shared import needs_shared, shared

GALL = "((A,(B)#H1:::0.7),(#H1:::0.3,C));"
NESTED = "((((A)#H1,(B)#H2),E),((#H1,C),(#H2,D)));"
TANGLED = "((A,((B,(C)#H2))#H1),(#H1,(#H2,E)));"
BOTH = f"({NESTED[:-1]},((F,((G,(I)#H12))#H11),((#H11,J),(#H12,K))));"


def area_of(layout):
    document = layout.to_dict()
    return {n["name"]: s.area for n, s in zip(document["nodes"], regions(document), strict=True)}


def test_auto_falls_back_to_an_icicle_and_says_why():
    layout = er.layout_dagmap(er.parse(TANGLED))
    assert layout.style == "icicle"
    assert "not galled" in layout.notes[0] and "#H1" in layout.notes[0]


@pytest.mark.parametrize(
    ("text", "style", "message"),
    [
        (TANGLED, "squarified", r"not a galled network .* at #H1\).*--style icicle"),
        ("((A)#H1,(#H1,B),(C,#H1));", "slice-and-dice", r"more than two parents at #H1"),
        (NESTED, "icicle", r"not tip planar .*#H1, #H2.*--style squarified"),
        (
            BOTH,
            "auto",
            r"not a galled network .*#H11.* and is not tip planar .*#H1, #H2.*--style planar",
        ),
    ],
)
def test_a_refusal_names_the_class_the_hybrids_and_a_style_that_works(text, style, message):
    with pytest.raises(er.InputError, match=message):
        er.layout_dagmap(er.parse(text), style=style)


def test_a_network_that_is_not_planar_is_sent_to_the_free_style():
    # A hybrid joins each pair of the root's four children. With the root, that is K5.
    text = "((#H1,#H2,(A)#H4),((B)#H1,#H3,(C)#H5),((D)#H2,(E)#H3,(F)#H6),(#H4,#H5,#H6));"
    with pytest.raises(er.InputError, match=r"not planar.*#H\d.*--style free"):
        er.layout_dagmap(er.parse(text))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"style": "pie"}, "squarified"),
        ({"aspect": 0}, "--aspect"),
        ({"aspect": float("nan")}, "--aspect"),
        ({"area": "mass"}, "no 'mass'.*size"),
        ({"area": "size"}, r"B \('-1'\), C \(no value\), D \('big'\)"),
        ({"area": "none"}, "0 at every tip"),
    ],
)
def test_bad_options(options, message):
    text = "(A[&size=2,none=0],B[&size=-1,none=0],C[&none=0],D[&size=big,none=0]);"
    with pytest.raises(er.InputError, match=message):
        er.layout_dagmap(er.parse(text), **options)


@pytest.mark.parametrize("style", ["squarified", "slice-and-dice", "icicle"])
def test_a_tip_of_size_zero_is_a_hairline(style):
    network = er.parse("((A[&n=0],(B[&n=0])#H1),(#H1,C[&n=1e308]),D[&n=1e308]);")
    with pytest.warns(er.InputWarning, match="A, B"):
        area = area_of(er.layout_dagmap(network, area="n", style=style))
    assert 0 < area["A"] < 1e-5 and area["C"] == pytest.approx(2, rel=1e-4)


def test_gamma_zero_is_noted():
    layout = er.layout_dagmap(er.parse("((A,(B)#H1:::1),(#H1:::0,C));"))
    assert "#H1" in layout.notes[0]


def test_traits_from_a_table(tmp_path):
    (tmp_path / "net.nwk").write_text(GALL)
    (tmp_path / "tips.csv").write_text("name,reads,host\nA,10,bat\nB,20,cat\nC,30,bat\n")
    outputs = [tmp_path / f"map.{suffix}" for suffix in ("json", "svg", "html", "png", "nwk")]
    run = run_cli(
        *("dagmap", tmp_path / "net.nwk", "--metadata", tmp_path / "tips.csv"),
        *("--area", "reads", "--node-color", "host", "-o", *outputs),
    )
    assert (run.status, run.err) == (0, "")
    area = area_of(er.load_layout(outputs[0]))
    assert [area[name] for name in "ABC"] == pytest.approx([0.5, 1, 1.5])
    assert ">bat<" in outputs[1].read_text() and ">size by reads<" in outputs[1].read_text()


def test_the_command_refuses_without_writing(tmp_path):
    (tmp_path / "net.nwk").write_text(NESTED)
    run = run_cli("dagmap", tmp_path / "net.nwk", "--style", "icicle", "-o", tmp_path / "a.svg")
    assert run.status == 2 and "net.nwk" in run.err and "not tip planar" in run.err
    assert not (tmp_path / "a.svg").exists()


def test_listed_reticulations():
    layout = er.layout_dagmap(er.parse("((A,B),(C,D));"), [("A", "C", 0.25)])
    check_dagmap(layout, layout.network, rectangles=True)
    assert len(layout.network.hybrids) == 1


def test_a_host_object():
    import networkx as nx

    graph = nx.DiGraph(["rp", "rq", "ph", "qh", "pA", "qC", "hB"])
    assert area_of(er.layout_dagmap(graph))["p"] == pytest.approx(1.5)


@pytest.mark.parametrize("joined", [False, True])
def test_forests(joined):
    from ete_reticulate.model.builder import NetworkBuilder

    builder = NetworkBuilder()
    node = {name: builder.add_node(name) for name in "rspqhABCD"}
    for tail, head in ["rp", "rq", "ph", "qh", "pA", "sB", "sC"] + ["sD", "qD"] * joined:
        builder.add_edge(node[tail], node[head])
    network = builder.build(forest=True)
    for style in ("auto", "icicle"):
        check_dagmap(er.layout_dagmap(network, style=style), network, rectangles=True)
    assert er.layout_dagmap(network).style == ("icicle" if joined else "squarified")


@pytest.mark.parametrize(
    "network", [random_galled(3, 40, level=5, wild=True), random_tip_planar(3, 25)]
)
def test_json_gives_back_the_same_layout(network, tmp_path):
    layout = er.layout_dagmap(network, area="size")
    layout.save(tmp_path / "map.json")
    loaded = er.load_layout(tmp_path / "map.json")
    assert loaded.to_dict() == layout.to_dict() == json.loads((tmp_path / "map.json").read_text())
    assert loaded._repr_svg_() == layout._repr_svg_()


@pytest.mark.parametrize(
    ("key", "value"), [("polygon", []), ("polygon", [[0, 0]] * 4), ("shares", []), ("gall", None)]
)
def test_damaged_json_is_refused(key, value, tmp_path):
    document = er.layout_dagmap(er.parse(GALL)).to_dict()
    next(node for node in document["nodes"] if "shares" in node)[key] = value
    (tmp_path / "map.json").write_text(json.dumps(document))
    with pytest.raises(er.InputError, match=r"map\.json"):
        er.load_layout(tmp_path / "map.json")


@needs_shared
@pytest.mark.parametrize("style", ["squarified", "slice-and-dice", "icicle"])
def test_a_real_snaq_network(style):
    network = er.read(shared("data/networks/snaq_xiphophorus_2hyb.net"))
    check_dagmap(er.layout_dagmap(network, style=style), network, rectangles=True)
