"""The polygons, as shapely sees them."""

import math
import statistics

import pytest

import ete_reticulate as er
from tests.support.dagmaps import check_dagmap, random_galled, random_tip_planar, regions
from tests.support.shared import cases, needs_shared

TILINGS = ["squarified", "slice-and-dice"]
STYLES = [*TILINGS, "icicle"]


def dagmap(source, **options):
    network = er.parse(source) if isinstance(source, str) else source
    return er.layout_dagmap(network, **options), network


def named(layout):
    document = layout.to_dict()
    return dict(zip((node["name"] for node in document["nodes"]), regions(document), strict=True))


def aspect(shape):
    left, top, right, bottom = shape.bounds
    short, long = sorted((right - left, bottom - top))
    return long / short


@needs_shared
@pytest.mark.parametrize("case", cases("galled") + cases("classes"))
def test_known_cases_are_drawn_or_refused_by_their_class(case):
    classes, network = case["classes"], er.parse(case["newick"])
    galled = classes["galled_network"] and classes["planar"]
    for style in STYLES:
        if classes["tip_planar"] if style == "icicle" else galled:
            rectangles = style == "icicle" or classes["galled_tree"]
            check_dagmap(*dagmap(network, style=style), rectangles=rectangles)
        else:
            with pytest.raises(er.InputError, match=r"not .*#H\d"):
                er.layout_dagmap(network, style=style)
    if not classes["planar"]:
        with pytest.raises(er.InputError, match=r"not planar.*#H\d.*--style free"):
            er.layout_dagmap(network)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(12))
def test_galled_trees_need_only_rectangles(seed, style):
    network = random_galled(seed, 30, wild=seed % 2, chance=0.6)
    check_dagmap(*dagmap(network, style=style, area="size"), trait="size", rectangles=True)


@pytest.mark.parametrize("style", TILINGS)
@pytest.mark.parametrize("seed", range(30))
def test_planar_galled_networks(seed, style):
    network = random_galled(seed, 30, level=7, wild=seed % 2, gammas=(None, 0, 0.3, 1))
    trait = "size" if seed % 3 else None
    check_dagmap(*dagmap(network, style=style, area=trait), trait=trait)


@pytest.mark.parametrize("seed", range(30))
def test_tip_planar_networks_are_cut_in_one_direction(seed):
    network = random_tip_planar(seed, 30, gammas=(None, 0, 0.3, 1))
    layout, _ = dagmap(network, style="icicle", area="size")
    check_dagmap(layout, network, trait="size", rectangles=True)
    document, shape = layout.to_dict(), named(layout)
    assert layout.leaf_order == sorted(network.leaf_names, key=lambda name: shape[name].bounds)
    assert len({shape.bounds[1::2] for shape in regions(document)}) == 1


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("style", STYLES)
def test_gamma_splits_a_hybrid(seed, style):
    from shapely import Polygon, union_all

    icicle = style == "icicle"
    network = random_tip_planar(seed, 20) if icicle else random_galled(seed, 30, level=4, chance=1)
    layout, _ = dagmap(network, style=style)
    document, network = layout.to_dict(), layout.network
    shapes = regions(document)
    assert len(network.hybrids)
    for hybrid in network.hybrids.tolist():
        node = document["nodes"][hybrid]
        gammas = [network.gamma[hybrid], *(e.gamma for e in network.edges if e.target == hybrid)]
        known = [gamma for gamma in gammas if gamma is not None and gamma == gamma]
        shares = [Polygon(share) for share in node["shares"]]
        assert union_all(shares).equals(shapes[hybrid])
        for parent, share, gamma in zip(node["parents"], shares, gammas, strict=True):
            expected = gamma if gamma in known else (1 - sum(known)) / (len(gammas) - len(known))
            assert shapes[parent].covers(share)
            assert share.area == pytest.approx(expected * shapes[hybrid].area, rel=1e-5)


@pytest.mark.parametrize("style", STYLES)
def test_parents_overlap_a_hybrid_by_exactly_their_gamma(style):
    shape = named(dagmap("((A,(B)h#H1:::0.8)p,(#H1:::0.2,C)q);", style=style)[0])
    assert shape["p"].intersection(shape["h"]).area == pytest.approx(0.8)
    assert shape["q"].intersection(shape["h"]).area == pytest.approx(0.2)


def test_nested_galls_bend_the_parents_and_not_the_hybrids():
    text = "((((A)a#H1,(B)b#H2)p,E),((#H1,C),(#H2,D)));"
    layout, network = dagmap(text)
    check_dagmap(layout, network)
    document = layout.to_dict()
    assert any(len(node["polygon"]) > 4 for node in document["nodes"])
    for node in document["nodes"]:
        assert len(node["polygon"]) == 4 or not node["name"].strip("p")


@pytest.mark.parametrize(
    "text",
    [
        "A;",
        "(A);",
        "((A)#H1,#H1);",
        "(A#H1,#H1);",
        "(((A)#H1),((#H1)));",
        "((A)#H1,#H1,(B)#H2,#H2);",
    ],
)
@pytest.mark.parametrize("style", STYLES)
def test_the_smallest_networks(text, style):
    check_dagmap(*dagmap(text, style=style), rectangles=True)


def test_slice_and_dice_turns_at_each_level():
    shape = named(dagmap("((A,B,(C,D)),E,F);", style="slice-and-dice", aspect=1.5)[0])
    assert shape["A"].bounds == pytest.approx((0, 0, 2, 0.5))
    assert shape["C"].bounds == pytest.approx((0, 1, 1, 2))
    assert shape["F"].bounds == pytest.approx((2.5, 0, 3, 2))


def test_a_row_grows_while_its_worst_tile_gets_squarer():
    sizes = {"A": 6, "B": 6, "C": 4, "D": 3, "E": 2, "F": 2, "G": 1}
    text = "(" + ",".join(f"{name}[&size={size}]" for name, size in sizes.items()) + ");"
    shape = named(dagmap(text, area="size", aspect=1.5)[0])
    ratios = [3 / 2, 3 / 2, 49 / 36 * 1, 49 / 27, 25 / 18, 25 / 18, 25 / 9]
    assert [aspect(shape[name]) for name in sizes] == pytest.approx(ratios)


def test_the_default_is_nearer_to_square_than_slice_and_dice():
    network = random_galled(1, 500, chance=0.15)

    def typical(**options):
        shapes = regions(er.layout_dagmap(network, **options).to_dict())
        return statistics.median(aspect(shapes[leaf]) for leaf in network.is_leaf.nonzero()[0])

    assert typical() < min(2.5, 0.7 * typical(style="slice-and-dice"))


def ladder(rung, steps, foot="(A,B)"):
    before, after = rung.split("*")
    opening = "".join(before.format(k) for k in range(steps))
    return opening + foot + "".join(after.format(k) for k in reversed(range(steps))) + ";"


@pytest.mark.parametrize(
    "text",
    [
        ladder("(t{0},*)", 5000),
        ladder("((a{0},(*)#H{0}),(#H{0},b{0}))", 2000),
        f"({ladder('(a{0},*)', 2000, '(A)#H1')[:-1]},{ladder('(b{0},*)', 2000, '#H1')[:-1]});",
        f"({ladder('((a{0})#H{0},*)', 2000, 'A')[:-1]},{ladder('(#H{0},*)', 2000, 'B')[:-1]});",
    ],
    ids=["tree", "stacked galls", "one long gall", "nested galls"],
)
def test_deep_ladders(text):
    layout = er.layout_dagmap(er.parse(text))
    document = layout.to_dict()
    shapes = regions(document)
    assert all(shape.is_valid for shape in shapes)
    leaves = [shapes[v] for v, node in enumerate(document["nodes"]) if node["name"]]
    assert all(math.isclose(leaf.area, 1, rel_tol=1e-6) for leaf in leaves)


def test_hybrids_stacked_beyond_the_reach_of_floats_keep_a_width():
    stack = ladder("(*)#H{0}", 200, "A")[:-1]
    rail = ladder("(#H{0},*)", 200, "B")[:-1]
    layout, network = dagmap(f"({stack},{rail});")
    assert layout.style == "icicle"
    check_dagmap(layout, network, rectangles=True)
