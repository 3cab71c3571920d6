import pytest

from ete_reticulate import InputError, parse

FROM_TIP = "((x:{sea,0.5:land,1.5},y:{land,2.0}):{land,0.25:air,0.75},z:{air,1.0:sea,0.5:air,1.5});"
FROM_ROOT = (
    "((x:{land,1.5:sea,0.5},y:{land,2.0}):{air,0.75:land,0.25},z:{air,1.5:sea,0.5:air,1.0});"
)
VERSION_1_5 = (
    "((x:[&map={sea,0.5,land}]2.0,y:[&map={land}]2.0):[&map={land,0.25,air}]1.0,"
    "z:[&map={air,1.0,sea,0.5,air}]3.0);"
)
CHANGES = [
    (0.75, "air", "land"),
    (1.5, "air", "sea"),
    (2.0, "sea", "air"),
    (2.5, "land", "sea"),
]


def changes(network):
    """When each change is, from which state and to which."""
    lengths = network.length.copy()
    lengths[0] = 0
    time = network.tree.path_sums(lengths)
    state = [each["state"] for each in network.annotations]
    return sorted(
        (time[parent], state[parent], state[node])
        for node, parent in enumerate(network.tree.parent.tolist())
        if parent >= 0 and state[parent] != state[node]
    )


def nexus(block, tree):
    numbered = tree.replace("x:", "1:").replace("y:", "2:").replace("z:", "3:")
    return (
        f"#NEXUS\nBEGIN {block};\n\tTRANSLATE\n\t\t1\tx,\n\t\t2\ty,\n\t\t3\tz\n\t;\n"
        f"\tTREE * UNTITLED = [&R] {numbered}\nEND;\n"
    )


@pytest.mark.parametrize(
    "text",
    [FROM_TIP, FROM_ROOT, VERSION_1_5, nexus("SMPTREES", FROM_TIP), nexus("TREES", VERSION_1_5)],
)
def test_each_change_is_a_node_at_its_place(text):
    network = parse(text)
    assert network.leaf_names == ["x", "y", "z"]
    assert changes(network) == CHANGES


def test_an_unusual_or_doubtful_order_is_noted():
    assert parse(FROM_TIP).notes == ()
    assert "from the root's end" in parse(FROM_ROOT).notes[0]
    doubtful = parse("(x:{0,1:1,2:0,4},y:{0,7});")
    assert "fit the nodes as well" in doubtful.notes[0]
    assert changes(doubtful) == [(4, "0", "1"), (6, "1", "0")]


@pytest.mark.parametrize("branch", ["{sea}", "{sea,long}", "{sea,1", "{}"])
def test_a_damaged_map_is_refused_at_its_place(branch):
    with pytest.raises(InputError, match=r"column 4: .*SIMMAP"):
        parse(f"(x:{branch},y:1);")
