import random

from ete_reticulate.formats.newick import comments

PIECES = ["a", "b1", "=", "=", ",", ",", "{", "}", " ", "'", '"', "[", "]", "&", "\n", "k={1, 2},"]


def test_the_scan_for_plain_fields_agrees_with_the_general_reader():
    rng = random.Random(1)
    for _ in range(20_000):
        comment = "&" + "".join(rng.choices([*PIECES, "x=0.5,"], k=rng.randrange(12))).strip()
        assert comments.parse_comment(comment) == comments._any_fields(comment), comment
