"""Find every crossing that a choice can cause, and so each column's costs.

A term says: the transmissions of an *item* to a *partner* column make *weight* crossings with
an *other* item, if that lies on the partner's side. Items are sibling subtrees, or pieces.

      west  :         mid          :  east      time
            :      +---+----+      :             0
            :      |      +-Q-+    :             1
            :      P------|---|----:--+          2    P infects B, past both lineages of Q
        +---:------|------|---R    :  |          3    R infects E, past C and A
        E   :      A      C   D    :  B          4

    item   other   partner   weight
     P       Q      east       2
     Q       P      west       1
     R       C      west       1

As drawn all three are paid, and mirroring the root and Q saves them all. With east between mid and
west, P or Q has to cross the other, which costs at least 1. And R's transmission *passes* B's
branch, which only the order of the columns can change:

>>> import ete_reticulate as er
>>> tree = er.parse("((A_mid:2,B_east:2):2,(C_mid:3,(D_mid:1,E_west:1):2):1);")
>>> drawn = er.layout_columns(tree, "field:2", order=["west", "mid", "east"])
>>> drawn.crossings_before, drawn.crossings
(4, 0)
>>> er.layout_columns(tree, "field:2", order=["mid", "east", "west"]).crossing_kinds
CrossingKinds(inter_column=1, intra_subtree=1, intra_column=0)

The lemmas are those of Klawitter and Zink, "Tree Drawings with Columns". Where memory or time would
not last, some terms are left out. Bounds then stay true, but are lower.
"""

from collections.abc import Iterator

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, ints, spread, sums_by
from ...solvers.budget import Budget
from ..lineages import Segments, sibling_crossings
from .costs import ColumnCost, PairCost, SideCost, pair_cost, side_cost
from .pieces import Pieces

_MOST_TERMS, _MOST_AT_ONCE = 16_000_000, 4_000_000
_MOST_PASSING = 500_000
_TERMS_A_SECOND = 1_000_000
_FREE_TERMS = 50_000  # So few take no time to speak of.
_NODES_FOR_A_TERM = 10  # Looking at so many nodes takes as long as making one term.


class _Allowance:
    """Holds the steps that can be quadratic to the memory and the time that there is."""

    def __init__(self, budget: Budget) -> None:
        self._budget, self._granted = budget, 0

    def grants(self, terms: int, scanned: int = 0) -> bool:
        """Whether to make that many terms, in a step that also looks at `scanned` nodes."""
        is_cheap = self._granted + terms + scanned <= _FREE_TERMS
        in_time = terms + scanned / _NODES_FOR_A_TERM <= self._budget.remaining * _TERMS_A_SECOND
        fits = terms <= _MOST_AT_ONCE and self._granted + terms <= _MOST_TERMS
        granted = fits and (is_cheap or in_time)
        self._granted += terms * granted
        return granted


class _Widths:
    """The lineages of a whole piece at a time within its span. Quicker than a range count."""

    def __init__(self, pieces: Pieces) -> None:
        # A moment is a time's rank. The nodes are sorted by piece and moment, under one key.
        self._moments, moment = np.unique(pieces.time, return_inverse=True)
        keys = pieces.piece * len(self._moments) + moment
        order = np.argsort(keys)
        self._keys = keys[order]
        # A node ends one lineage, and starts one for each child.
        gained = np.append(0, np.cumsum(pieces.forest.child_count[order] - 1))
        # Each earlier piece has gained -1 in all, as it starts with one lineage and ends with none.
        self._width = gained + 1 + np.append(0, pieces.piece[order])

    def moment(self, times: FloatArray) -> IntArray:
        return np.searchsorted(self._moments, times)

    def at(self, piece: IntArray, moment: IntArray) -> IntArray:
        return ints(self._width[np.searchsorted(self._keys, piece * len(self._moments) + moment)])


def column_costs(pieces: Pieces, budget: Budget, *, v1: bool, fixed: bool) -> list[ColumnCost]:
    """Transmissions that pass a column are left out if the order is `fixed`."""
    allowance, widths = _Allowance(budget), _Widths(pieces)
    columns = range(pieces.column_count)
    passing = [SideCost() for _ in columns] if fixed else list(_passing(pieces, allowance))
    children = [pair_cost(*terms) for terms in _by_column(_child_terms(pieces, allowance), pieces)]
    dictated = _has_no_late_root(pieces) & v1
    forced = _by_column(_forced_terms(pieces, dictated, allowance), pieces)
    return [
        ColumnCost(
            passing[column],
            side_cost(*forced[column]),
            children[column],
            _arrangement(pieces, column, widths, allowance, v1=v1, dictated=dictated[column]),
        )
        for column in columns
    ]


def _by_column(batches: Iterator[list[IntArray]], pieces: Pieces) -> list[IntArray]:
    """Split terms of four numbers by the column that leads each."""
    terms = np.concatenate([np.zeros((5, 0), dtype=np.int64), *batches], axis=1)
    terms = terms[:, np.argsort(terms[0], kind="stable")]
    return np.split(terms[1:], np.searchsorted(terms[0], range(1, pieces.column_count)), axis=1)


def _passing(pieces: Pieces, allowance: _Allowance) -> Iterator[SideCost]:
    """Each column against the transmissions between each two others, or the busiest such pairs."""
    # 1. Group the transmissions by their route: the two columns that they join.
    count, entered = pieces.column_count, pieces.entered[np.argsort(pieces.top[pieces.entered])]
    low, high = np.sort([pieces.partner[entered], pieces.column[entered]], axis=0)
    routes, route, uses = np.unique(low * count + high, return_inverse=True, return_counts=True)
    busiest = np.argsort(-uses, kind="stable")[: _MOST_PASSING // count]
    (first, second), when = np.divmod(routes[busiest], count), pieces.top[entered]
    for column in range(count):
        if not allowance.grants(2 * len(busiest), len(when)):
            yield SideCost()
            continue
        # 2. The column's width at a time is the branches that have begun, less those that ended.
        own = pieces.of_column(column)
        nodes = slice(pieces.stem[own[0]], pieces.forest.stop[pieces.stem[own[-1]]])
        begun = np.searchsorted(np.sort(pieces.lineages.top[nodes]), when)
        width = begun - np.searchsorted(np.sort(pieces.time[nodes]), when)
        # 3. A route pays for all of those if its two columns lie on opposite sides of this one.
        is_foreign = (first != column) & (second != column)
        weight = sums_by(route, width, len(routes))[busiest] * is_foreign
        yield side_cost(first, second, weight, np.zeros_like(weight))


def _child_terms(pieces: Pieces, allowance: _Allowance) -> Iterator[list[IntArray]]:
    """Transmissions from each child's subtree, against each sibling's subtree (Lemma 1)."""
    forest, entered = pieces.forest, pieces.entered
    entered = entered[np.argsort(pieces.donor[entered], kind="stable")]
    siblings = np.append(forest.child_count, 1)[forest.parent] - 1
    for partner in np.unique(pieces.donor_partner[entered]).tolist():
        if not allowance.grants(0, len(forest)):
            return
        # 1. Each transmission to this partner is a sideways segment from its donor.
        donors = pieces.donor[entered[pieces.donor_partner[entered] == partner]]
        segments = Segments(donors, pieces.time[donors], np.ones_like(donors))
        # 2. The items are the subtrees that such a segment leaves, and that have a sibling.
        items = np.flatnonzero(segments.leaving(forest) * siblings)
        if not allowance.grants(int(siblings[items].sum())):
            items = items[siblings[items] == 1]  # Only polytomies can have too many pairs.
        # 3. Pair each with each sibling, and add up the sibling's widths at the segments' times.
        owner, other = forest.children_of(forest.parent[items])
        distinct = items[owner] != other
        item, other = items[owner][distinct], other[distinct]
        weight = sibling_crossings(pieces.lineages, segments, item, other)
        yield [pieces.column[pieces.piece[item]], item, other, np.full(len(item), partner), weight]


def _has_no_late_root(pieces: Pieces) -> BoolArray:
    """The columns in which V1 dictates all but the order of siblings. A late root is free."""
    earliest = np.full(pieces.column_count, np.inf)
    np.minimum.at(earliest, pieces.column, pieces.top)
    root = pieces.donor < 0
    late = root & (pieces.top > earliest[pieces.column])
    roots = np.bincount(pieces.column[root], minlength=pieces.column_count)
    return np.logical_and(roots <= 1, ~np.isin(range(len(roots)), pieces.column[late]))


def _forced_terms(
    pieces: Pieces, dictated: BoolArray, allowance: _Allowance
) -> Iterator[list[IntArray]]:
    """V1 without listing pairs of pieces, which can be quadratically many.

    A transmission crosses the later pieces that entered on the side it heads for. It crosses all
    earlier pieces if it leaves its own piece on the other side than that was entered on.
    """
    sender = pieces.piece[pieces.donor[pieces.entered]]
    leaving = pieces.entered[dictated[pieces.column[sender]]]
    sender, toward = pieces.piece[pieces.donor[leaving]], pieces.donor_partner[leaving]

    # 1. Pieces with one column and one partner form a group, which is a range sorted by time.
    partners = pieces.column_count + 1  # A root's partner, -1, is one more.
    groups, group = np.unique(pieces.column * partners + pieces.partner + 1, return_inverse=True)
    group_column, group_partner = groups // partners, groups % partners - 1

    # 2. Pair each transmission with each group of the column that it leaves.
    first = np.searchsorted(group_column, pieces.column[sender])
    count = np.searchsorted(group_column, pieces.column[sender], side="right") - first
    if not allowance.grants(2 * int(count.sum())):
        return
    segment, met = spread(first, count)
    sender, toward, when = sender[segment], toward[segment], pieces.top[leaving][segment]

    # 3. Cut that group into the pieces that began before the sender, and those that began after.
    moment, moments = np.unique(pieces.top, return_inverse=True)[1], len(group)
    keys, stems = group * moments + moment, np.append(pieces.stem, len(pieces.forest))

    def first_node_since(since: int | IntArray) -> IntArray:
        return stems[np.searchsorted(keys, met * moments + since)]

    starts = np.append(first_node_since(0), first_node_since(moment[sender] + 1))
    stops = np.append(first_node_since(moment[sender]), first_node_since(moments))
    earlier, later = np.split(pieces.lineages.in_ranges(starts, stops, np.tile(when, 2)), 2)

    # 4. The earlier ones are paid for if the sender was entered from the side opposite to where the
    # transmission heads, and the later ones if their group was entered from that same side.
    # A root is first in its column, so its lack of a side never counts.
    rules = ((pieces.partner[sender], earlier, False), (group_partner[met], later, True))
    for entered_from, weight, if_same_side in rules:
        same = np.full(len(weight), int(if_same_side))
        yield [pieces.column[sender], toward, entered_from.clip(0), weight, same]


def _arrangement(
    pieces: Pieces, column: int, widths: _Widths, allowance: _Allowance, *, v1: bool, dictated: bool
) -> PairCost:
    """Each piece's transmissions against the other pieces at that time (Lemma 3)."""
    own, entered = pieces.of_column(column), pieces.entered
    leaving = entered[pieces.column[pieces.piece[pieces.donor[entered]]] == column]
    entering = own[:0] if dictated else own[pieces.donor[own] >= 0]

    # 1. A transmission has a segment in the column that it leaves, and in the one that it enters.
    item = np.concatenate([pieces.piece[pieces.donor[leaving]], entering])
    partner = np.concatenate([pieces.donor_partner[leaving], pieces.partner[entering]])
    moment = widths.moment(pieces.top[np.concatenate([leaving, entering])])

    # 2. Sorted by time, the segments within a piece's span are a range. Where V1 dictates the rest,
    # only pieces with one donor are compared, so each donor's keys are shifted clear of the others.
    family = (pieces.donor + 1) * (len(pieces.time) * dictated)
    by_time = np.argsort(family[item] + moment)
    keys = (family[item] + moment)[by_time]
    first = np.searchsorted(keys, family[own] + widths.moment(pieces.top[own]), side="right")
    count = (np.searchsorted(keys, family[own] + widths.moment(pieces.end[own])) - first).clip(0)
    if not allowance.grants(int(count.sum())):
        return PairCost(complete=False)

    # 3. Each piece is the other for the segments in its range, but for its own.
    index, place = spread(first, count)
    distinct = item[by_time[place]] != own[index]
    other, segment = own[index[distinct]], by_time[place[distinct]]
    weight = widths.at(other, moment[segment])
    if v1:
        # An entering edge may cross nothing, so that costs more than all else together.
        enters = segment >= len(leaving)
        weight[enters] = weight[~enters].sum() + 1
    return pair_cost(item[segment], other, partner[segment], weight)
