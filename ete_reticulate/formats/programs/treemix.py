"""TreeMix and OrientAGraph output: STEM.treeout.gz, or STEM.edges.gz with STEM.vertices.gz.

Pickrell and Pritchard (2012), "Inference of population splits and mixtures from genome-wide
allele frequency data", PLoS Genetics 8, e1002967.

The tree stays the base tree whatever the weights, as only its branches have drift.
"""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TextIO

import numpy as np

from ...model.builder import NetworkBuilder
from ...model.errors import InputError, listed
from ...model.names import NameIndex
from ...model.network import Network
from ..newick.parser import parse_newick
from ..text.entries import Entry, excerpt, place
from ..text.sources import open_text
from ..text.statements import Statement
from ..text.word_lines import WordLine, word_lines

_GAP = r"[^\S\n]"
_EDGE_ROW = re.compile(rf"(?m)^{_GAP}*+\d++(?:{_GAP}++\S++){{3}}{_GAP}++(?:NOT_)?MIG\s")
_VERTEX_ROW = re.compile(rf"(?m)^{_GAP}*+\d++{_GAP}++\S++{_GAP}++(?:NOT_)?ROOT\s++(?:NOT_)?MIG\s")
_MIGRATION_ROW = re.compile(
    rf"(?m)^{_GAP}*+(?:(?:NA|-?nan|-?inf|[-<\d.][^\s(]*+){_GAP}++){{4}}[^\s:]*+:\S++{_GAP}++\S"
)
_LENGTH = re.compile(r":[^,():]*+")
_STATISTICS = ("jackknife_weight", "standard_error", "p_value")
_PLACE_UNKNOWN = (
    "A .treeout file does not say where on its branch a migration starts, so the starts are evenly "
    "spaced. Open the .edges.gz file for the fitted places."
)


def looks_like_treemix(head: str, name: str) -> bool:
    if any(row.search(head) for row in (_EDGE_ROW, _VERTEX_ROW, _MIGRATION_ROW)):
        return True
    # Without migrations, only the name tells two versions of one tree from two trees.
    return name.endswith((".treeout", ".treeout.gz")) and head.lstrip().startswith("(")


def treemix_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    text = stream.read()
    lines = list(word_lines(text.split("\n"), source))
    if _EDGE_ROW.search(text):
        yield Entry(partial(_from_tables, _companion(source, "edges", "vertices"), lines))
    elif _VERTEX_ROW.search(text):
        yield Entry(partial(_from_tables, lines, _companion(source, "vertices", "edges")))
    elif lines := _from_first(lines, r"\("):
        has_migrations = not all(line.words[0].startswith("(") for line in lines)
        yield Entry(partial(_from_treeout, lines), notes=(_PLACE_UNKNOWN,) * has_migrations)


def _from_first(lines: list[WordLine], start: str) -> list[WordLine]:
    """Leave out a title."""
    first = next((k for k, line in enumerate(lines) if re.match(start, line.words[0])), len(lines))
    return lines[first:]


def _companion(source: str, own: str, other: str) -> list[WordLine]:
    before, found, after = Path(source).name.rpartition(own)
    wanted = before + other + after if found else f"STEM.{other}.gz"
    plain = Path(os.path.expanduser(source)).parent / wanted.removesuffix(".gz")  # noqa: PTH111
    for path in (plain.parent / wanted, plain, Path(f"{plain}.gz")):
        if found and os.path.isfile(path):  # noqa: PTH113  (Path.is_file can raise.)
            with open_text(path) as stream:
                return list(word_lines(stream, str(path)))
    raise InputError(
        f"{source}: TreeMix {own} are read together with {wanted}, from the same folder. Keep the "
        "two side by side under those names and give the path, or open the .treeout.gz file."
    )


def _from_tables(vertices: list[WordLine], edges: list[WordLine]) -> Network:
    source = (edges or vertices)[0].source
    builder = NetworkBuilder(source)
    nodes: dict[str, int] = {}
    first_child, branch_of = {}, {}
    for line in _from_first(vertices, r"\d+\Z"):
        line.require(7, "number, name, ROOT, MIG and TIP flags, parent, child")
        key, name, _, migration, tip, _, child = line.words[:7]
        if key in nodes:
            raise line.error(f"Vertex {key} is listed twice. Remove one.")
        nodes[key] = builder.add_node(name if tip == "TIP" else "")
        first_child[key], branch_of[key] = child, child if migration == "MIG" else key
    edges = _from_first(edges, r"\d+\Z")
    for line in edges:
        line.require(5, "from, to, length, weight, MIG or NOT_MIG")
        for key in line.words[:2]:
            if key not in nodes:
                raise line.error(
                    f"Vertex {excerpt(key)} is not in the vertices file. Use two files of one run."
                )
    for line in sorted(edges, key=lambda e: first_child[e.words[0]] != branch_of[e.words[1]]):
        tail, head, length, weight, kind = line.words[:5]
        if kind == "MIG":
            builder.add_edge(nodes[tail], nodes[head], gamma=line.value(weight, "weight"))
        else:
            edge = builder.add_edge(nodes[tail], nodes[head], length=line.value(length, "length"))
            builder.forced.add(edge)
    return builder.build()


def _from_treeout(lines: list[WordLine]) -> Network:
    # A second tree line is the first with its tip lengths corrected for sample size.
    tree = _subtree(lines[0], " ".join(lines[0].words))
    if tree.edges:
        raise lines[0].error(
            "TreeMix writes no hybrid tags. Use format='newick' (--format newick)."
        )
    builder = NetworkBuilder(tree.source)
    for name in tree.names:
        builder.add_node(name)
    leaving: dict[int, list[tuple[WordLine, int]]] = defaultdict(list)
    names = NameIndex(tree)
    for line in lines:
        if not line.words[0].startswith("("):
            line.require(6, "weight, jackknife weight, SE, p, source subtree, target subtree")
            source, target = (_find(tree, names, line, text) for text in line.words[4:6])
            leaving[source].append((line, target))
    for node, parent in enumerate(tree.tree.parent.tolist()):
        step = float(tree.length[node]) / (len(leaving[node]) + 1)
        for line, target in leaving[node]:
            start = builder.add_node()
            builder.add_edge(parent, start, length=step)
            _add_migration(builder, start, target, line)
            parent = start
        builder.forced.add(builder.add_edge(parent, node, length=step))
    return builder.build()


def _add_migration(builder: NetworkBuilder, start: int, target: int, line: WordLine) -> None:
    statistics = zip(_STATISTICS, line.words[1:4], strict=True)
    builder.add_edge(
        start,
        target,
        gamma=line.value(line.words[0], "weight"),
        annotations={key: word for key, word in statistics if word != "NA"},
    )


def _subtree(line: WordLine, text: str) -> Network:
    return parse_newick(Statement(text, line.source, line.number))


def _find(tree: Network, names: NameIndex, line: WordLine, text: str) -> int:
    """The node with the same tips as a subtree. The lengths may differ."""
    tips = _subtree(line, _LENGTH.sub("", text)).leaf_names
    node = names.node(tips, place(line.source, line.number))
    if np.count_nonzero(tree.is_leaf[node : tree.tree.stop[node]]) != len(tips):
        raise line.error(f"The tree has no clade of just {listed(tips)}. Use the lines of one run.")
    return node
