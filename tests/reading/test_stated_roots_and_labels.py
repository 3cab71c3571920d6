"""What a file says around its tree: root marks, supports as labels, and scores."""

import pytest

import ete_reticulate as er

THREE_AT_TOP = "(a_1:1,a_2:2,(b_1:1,b_2:3):1);"


def nexus(statement):
    return f"#NEXUS\nbegin trees;\n{statement}\nend;\n"


@pytest.mark.parametrize(
    ("text", "is_rooted"),
    [
        (THREE_AT_TOP, None),
        (f"[&R] {THREE_AT_TOP}", True),
        (f"[&U] [&W 0.5]\n{THREE_AT_TOP}", False),
        (f"first = [&u] {THREE_AT_TOP}", False),
        (nexus(f"tree con_50 = [&U] {THREE_AT_TOP}"), False),
        (nexus(f"tree mine = [&R] {THREE_AT_TOP}"), True),
        (nexus(f"tree tree_1 = [&R] {THREE_AT_TOP}"), None),  # FigTree marks every tree so.
    ],
)
def test_a_mark_says_whether_the_tree_is_rooted(text, is_rooted):
    assert er.parse(text).is_rooted is is_rooted


def test_a_mark_holds_for_one_tree_and_an_outgroup_overrules_it():
    text = "[&U] ((A,B),C);\n((A,B),C);\n"
    assert [er.parse(text, index=index).is_rooted for index in (0, 1)] == [False, None]
    assert [er.parse(text, outgroup=tip).is_rooted for tip in "AC"] == [True, True]


@pytest.mark.parametrize(("mark", "is_rooted"), [("", None), ("[&U]", False)])
def test_our_own_nexus_does_not_vouch_for_a_root(tmp_path, mark, is_rooted):
    er.layout_network(er.parse(mark + THREE_AT_TOP)).save(tmp_path / "a.nex")
    assert er.read(tmp_path / "a.nex").is_rooted is is_rooted


def test_a_transfer_from_the_outgroup_keeps_its_donor(tmp_path):
    listed = er.layout_network(er.parse("((A,B),(C,D));"), [("A", "C")]).network
    er.layout_network(listed, outgroup="A").save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().splitlines()[1].startswith("A,C,")


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        (("95/100", "70.2/66", ""), ("", "")),
        (("95/100", "70.2/66", "Root"), ("", "")),
        (("88", "0.97", ""), ("", "")),
        (("100", "100", "Root"), ("", "")),
        (("7", "6", "5"), ("6", "7")),
        (("south", "95", ""), ("", "south")),
    ],
)
def test_a_support_is_no_name_in_the_table_of_transmissions(labels, names):
    tree = er.parse("(((b_1,b_2){},a_1){},a_2){};".format(*labels))
    (row,) = er.layout_columns(tree, "field:1").transmissions
    assert (row["source"], row["target"]) == names


def test_a_support_is_not_offered_as_a_name():
    with pytest.raises(er.InputError, match=r"The names are: A, B, C\."):
        er.parse("((A,B)95/100,C);", outgroup="nope")


@pytest.mark.parametrize(("lead", "name"), [('2,61.5,"', ""), ("2\t-30.5\t", ""), ("12 = ", "12")])
def test_the_scores_before_a_tree_are_no_name(lead, name):
    assert er.parse(f"{lead}((A,B),C);").name == name


@pytest.mark.parametrize("banner", ["TreeMix v. 1.13", "OrientAGraph 1.2"])
def test_a_step_of_treemix_is_not_drawn_as_its_result(banner):
    log = f"{banner}\n\nStarting from:\n(A,(B,C));\nAdding D [4/4]\n((A,D),(B,C));\n"
    with pytest.raises(er.InputError, match=r"steps on the way.*treeout"):
        er.parse(log)
    assert er.parse(log, format="newick", index=-1).leaf_names == [*"ADBC"]


def test_a_wrong_format_is_named_as_the_cause():
    with pytest.raises(er.InputError, match=r"in the format ale\. Leave out format="):
        er.parse(THREE_AT_TOP, format="ale")


@pytest.mark.parametrize(
    ("lay_out", "shows_dates"),
    [
        (er.layout_network, True),
        (lambda tree: er.layout_network(tree, time="lengths"), False),
        (lambda tree: er.layout_columns(tree, "field:1", time="cladogram"), False),
        (er.layout_planar, False),
        (er.layout_dagmap, False),
    ],
)
def test_only_a_picture_with_dates_says_where_they_are_from(lay_out, shows_dates):
    tree = er.parse("((a|2001.5:0.5,b|2003.25:2.25):1,(c|2004.75:2.75,d|2002.5:0.5):2);")
    assert any("The calendar is from" in note for note in lay_out(tree).notes) is shows_dates
