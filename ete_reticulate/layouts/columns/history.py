"""BEAST's Markov jumps: `history={{height,from,to},...}` lists the changes on a node's branch.

A height counts back from the latest tip. A row may start with a site's number.
"""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import floats, ints
from ...model.edits.jumps import with_jump_nodes
from ...model.errors import counted, warn
from ...model.network import Annotations, Network
from ...model.values import is_missing, to_number, value_text
from .excerpt import Excerpt

_KEYS = ("history", "history_all")
_ROW = re.compile(r"\{([^{}]*)\}")
_ROUNDING = 1e-4  # Of the tree's height: how far rounded lengths may put a jump off its branch.


class _Jump(NamedTuple):
    height: float
    left: str
    entered: str


def with_history(excerpt: Excerpt) -> Excerpt:
    """A typed node at each jump, on every branch whose history agrees with the tree."""
    network, trait = excerpt.network, excerpt.trait
    key = next((key for key in _KEYS if key in excerpt.keys), None)
    if key is None or network.inner_cases:
        return excerpt
    given = {node: own[key] for node, own in enumerate(network.annotations) if key in own}
    if any(map(_is_cut_short, given.values())):
        warn(
            f"DendroPy has cut the lists in {key!r} short, so no jump in them is used. Read the "
            "tree with extract_comment_metadata=False, or give the file's name."
        )
        return excerpt
    histories = {node: jumps for node, history in given.items() if (jumps := _jumps(history))}
    values = {value for tied in set(trait.states) for value in tied}
    if not any(jump.entered in values for jumps in histories.values() for jump in jumps):
        note = f"The jumps in {key!r} are not between values of {trait.name}, and are not used."
        return excerpt.noted(note) if histories else excerpt

    def known(value: str) -> tuple[str, ...]:
        return (value,) if value in values or not is_missing(value) else ()

    parents, states = network.tree.parent.tolist(), list(trait.states)
    depth = network.root_distance
    heights, slack = (depth.max() - depth).tolist(), _ROUNDING * float(np.ptp(depth))
    below, shares, lefts = [], [], []
    unfit = [node for node, history in given.items() if history and node not in histories]
    for node, jumps in histories.items():
        parent = parents[node]
        top, bottom = heights[parent], heights[node]
        on_branch = top + slack >= jumps[0].height and jumps[-1].height >= bottom - slack
        if parent < 0 or not on_branch or not _leads(jumps, states[parent], states[node]):
            unfit.append(node)
            continue
        states[parent], states[node] = known(jumps[0].left), known(jumps[-1].entered)
        below += [node] * len(jumps)
        shares += [(top - jump.height) / (top - bottom or 1) for jump in jumps]
        lefts += [known(jump.left) for jump in jumps]
    if unfit:
        warn(
            network.located(
                f"On {counted(len(unfit), 'branch', 'branches')}, such as that to "
                f"{network.describe(unfit[0])}, the jumps in {key!r} do not fit the branch's "
                f"heights or the {trait.name} at its ends, so they are not used. Take a tree of "
                "the posterior as BEAST wrote it, not a summary or a pruned or rerooted tree."
            )
        )
    if not below:
        return excerpt
    divided, source = with_jump_nodes(network, ints(below), floats(shares).clip(0, 1))
    # Like MultiTypeTree's, a typed node has the value of the branch above it.
    left = iter(lefts)
    states = [states[node] if node >= 0 else next(left) for node in source.tolist()]
    divided = _typed(divided, states, trait.name, key)
    note = f"Drawn at their times: {counted(len(below), 'jump')} of BEAST's {key!r}."
    return excerpt.edited(divided, source, states).noted(note)


def _is_cut_short(history: object) -> bool:
    """DendroPy ends a list at the first closing brace, and so keeps only the first jump."""
    if not isinstance(history, tuple | list) or len(history) < 3:
        return False
    return str(history[0]).startswith("{") and not str(history[-1]).endswith("}")


def _jumps(history: object) -> list[_Jump]:
    """From the oldest. There are none if this is no list of jumps."""
    rows: list[Any] = list(history) if isinstance(history, tuple | list) else [history]
    if not all(isinstance(row, tuple | list) for row in rows):
        # DendroPy splits nested lists at every comma, and leaves the inner braces in the text.
        rows = [row.split(",") for row in _ROW.findall(",".join(map(str, rows)))]
    jumps = []
    for row in rows:
        if len(row) not in (3, 4) or (height := to_number(row[-3])) is None:
            return []
        jumps.append(_Jump(height, *(value_text(value).strip("\"'") for value in row[-2:])))
    return sorted(jumps, key=lambda jump: -jump.height)


def _leads(jumps: list[_Jump], start: tuple[str, ...], end: tuple[str, ...]) -> bool:
    """Whether the jumps form one chain between the ends' values. An end may have none."""
    return (
        (not start or jumps[0].left in start)
        and (not end or jumps[-1].entered in end)
        and all(first.entered == second.left for first, second in pairwise(jumps))
    )


def _typed(network: Network, states: list[tuple[str, ...]], trait: str, key: str) -> Network:
    """The new nodes take over from the histories, which no longer describe their branches."""

    def own(annotations: Annotations, tied: tuple[str, ...]) -> Annotations:
        kept = {name: value for name, value in annotations.items() if name != key}
        return {trait: tied[0], **kept} if len(tied) == 1 else kept

    return replace(network, annotations=tuple(map(own, network.annotations, states)))
