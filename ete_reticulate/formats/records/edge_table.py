"""A network as a table of edges, such as ADMIXTOOLS 2's from,to[,type,weight]."""

from collections import Counter, defaultdict

from ...model.builder import GAMMA_SLACK, NetworkBuilder
from ...model.errors import InputError
from ...model.names import name_key
from ...model.network import Network
from ...model.values import is_missing
from ..tables.table import Table, column_key, plain_number

_GAMMA = ("gamma", "γ", "inheritance", "proportion")
_LENGTH = ("length", "branchlength", "edgelength", "drift")
_SUPPORT = ("support", "bootstrap")
LOOKS = {"label": ("label",), "color": ("color", "colour")}
"""The titles of the columns that set how an edge looks."""
_MIXING = {"admix", "admixture", "hybrid", "reticulation"}
_DRIFTING = {"edge", "normal", "tree", "drift"}


def describes_edges(table: Table) -> bool:
    """Whether the table has columns that contacts between cases would not have."""
    types = {cell.casefold() for cell in table.cells(table.find(("type",)))}
    return bool(types & (_MIXING | _DRIFTING)) or table.find((*_GAMMA, *_LENGTH)) is not None


def read_edges(table: Table, tail: int, head: int) -> Network:
    builder = NetworkBuilder(source=table.name)
    tails, heads = _add_nodes(builder, table, tail, head)
    gamma, length, support = (table.find(keys) for keys in (_GAMMA, _LENGTH, _SUPPORT))
    gammas, lengths, supports = (
        table.fractions(gamma),
        table.numbers(length),
        table.numbers(support),
    )
    if gamma is None or length is None:
        shares, drifts = _split_weights(table, heads)
        gammas, lengths = shares if gamma is None else gammas, drifts if length is None else lengths
    looks = {
        table.header[c]: key for key, keys in LOOKS.items() if (c := table.find(keys)) is not None
    }
    used = (tail, head, gamma, length, support, _node_labels(table, head))
    for row, values in enumerate(table.traits(skip=used)):
        if tails[row] >= 0:
            builder.add_edge(
                tails[row],
                heads[row],
                length=lengths[row],
                support=supports[row],
                gamma=gammas[row],
                annotations={looks.get(key, key): value for key, value in values.items()},
            )
    return builder.build()


def _node_labels(table: Table, head: int) -> int | None:
    """tidytree numbers its nodes, and keeps their names under "label"."""
    numbered = column_key(table.header[head]) == "node" and all(map(str.isdigit, table.cells(head)))
    return table.find(("label",)) if numbered else None


def _add_nodes(
    builder: NetworkBuilder, table: Table, tail: int, head: int
) -> tuple[list[int], list[int]]:
    """Each row's two nodes. The tail is -1 in a row that only names the root."""
    numbers: dict[str, int] = {}
    labels = {}
    if (column := _node_labels(table, head)) is not None:
        labels = dict(zip(table.cells(head), table.cells(column), strict=True))

    def node(cell: str) -> int:
        name = plain_number(cell)
        if name_key(name) not in numbers:
            label = labels.get(cell, name)
            numbers[name_key(name)] = builder.add_node(
                "" if labels and is_missing(label) else label
            )
        return numbers[name_key(name)]

    children = Counter(table.cells(head))
    tails, heads = [], []
    for row, (above, below) in enumerate(zip(table.cells(tail), table.cells(head), strict=True)):
        if not below:
            raise InputError(
                f"{table.place(row, head)}: There is no name. Give one, or remove the row."
            )
        # "NA" can be a population. tidytree gives the root itself as its parent.
        is_root = above == below or (
            (is_missing(above) or above == "None") and above not in children
        )
        if is_root and children[below] > 1:
            raise InputError(
                f"{table.place(row, tail)}: The edge to {below} has no other end. "
                "Name its parent, or remove the row."
            )
        tails.append(-1 if is_root else node(above))
        heads.append(node(below))
    return tails, heads


def _split_weights(table: Table, heads: list[int]) -> tuple[list[float | None], list[float | None]]:
    """A weight is a share on an edge into a hybrid, and a length on any other."""
    lengths = table.numbers(table.find(("weight",)))
    shares: list[float | None] = [None] * len(lengths)
    types = [cell.casefold() for cell in table.cells(table.find(("type",)))]
    incoming = defaultdict(list)
    for row, head in enumerate(heads):
        incoming[head].append(row)
    for rows in incoming.values():
        total = sum(lengths[row] or 0 for row in rows)
        scale = 100 if abs(total / 100 - 1) <= GAMMA_SLACK else 1
        adds_up = len(rows) > 1 and abs(total / scale - 1) <= GAMMA_SLACK
        for row in rows:
            weight = lengths[row]
            mixes = types[row] in _MIXING or (adds_up and types[row] not in _DRIFTING)
            if weight is not None and mixes:
                # A fitted share can be a rounding error outside 0 to 1.
                shares[row], lengths[row] = round(weight / scale, 15) + 0.0, None
    return shares, lengths
