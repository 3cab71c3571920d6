"""The branches of a column figure, and the links that lead from one strip to another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints
from ...model.geometry.columns import UNKNOWN
from ..frame import size_for
from ..groups import grouped, where
from ..legend import Key
from ..palette import paler
from ..scene import Dots, Lines, Point
from ..wedges import Layer
from .colors import NEUTRAL, line_color
from .detours import Detours
from .marks import KEY_RADIUS, LIKELY, dot_radius, is_unlikely
from .plan import ColumnPlan

_BRANCH, _INFERRED_BRANCH, _QUIET = "#333333", "#8a8a8a", "#999999"
_DOUBTFUL, _DOTTED = (3.0, 2.0), (1.0, 1.6)  # In line widths.
# As `ColumnPlan.scaled` takes them.
_BRANCH_WIDTHS, _HEAD_LENGTHS = (0.3, 0.7, 1.0), (2.2, 4.0, 5.0)
_SIDEWAYS_SHARE = 0.8  # Of a branch's width.
_LEAST_WIDTH_BY_LINKS: dict[float, float] = {100: 0.55, 300: 0.42, 1000: 0.25}
_PALENESS_BY_LINKS: dict[float, float] = {1500: 0.0, 10_000: 0.7}  # Or they would hide the tree.
_HEAD_PER_WIDTH, _HEAD_PER_ROW, _MOST_LONG_HEADS = 7.0, 0.75, 3
_BAND_WIDTH, _BAND_PALENESS, _CLOSEST_BANDED_ROWS = 4.5, 0.62, 6.0
_AIR = 0.45  # Between an arrow and a case that it passes, in the case's radii.
_CLOSEST_DETOURED_ROWS = 1.5
_CROSS = tuple(
    (way * x, way * y)
    for way in (1, -1)
    for x, y in ((0, -0.3), (0.7, -1), (1, -0.7), (0.3, 0), (1, 0.7), (0.7, 1))
)
_STANDS_BETWEEN_CASES = {
    "start": "at the infector's date",
    "middle": "midway between the two cases",
    "end": "at the infected case's date",
}


@dataclass(frozen=True, eq=False)
class LinkPicture:
    """The link into the ith recipient has the subject that is i past the last node's."""

    plan: ColumnPlan
    own_colors: Sequence[str | None] = ()
    """For each node its `branch_color`, where that option is given."""

    @cached_property
    def is_doubtful(self) -> BoolArray:
        """The branches that the input doubts, or that it left us to choose."""
        drawing = self.plan.drawing
        unlikely = is_unlikely(drawing)
        doubtful = drawing.is_transmission & (unlikely | unlikely[drawing.donor])
        doubtful |= (drawing.link_support < LIKELY) | drawing.link_chosen
        return doubtful & (drawing.tree.parent >= 0) & ~drawing.is_quiet_link & ~drawing.is_helper

    @property
    def are_many(self) -> bool:
        return len(self._recipients) > min(_PALENESS_BY_LINKS)

    def branch_layers(self) -> Iterator[Layer]:
        """The branches within strips, and the part of a branch that follows a dated jump."""
        drawing, width = self.plan.drawing, self._width
        colors = {_INFERRED_BRANCH: 0, _BRANCH: 1}
        color = np.where(drawing.inferred, 0, 1)
        if self.own_colors:
            own = ints([colors.setdefault(c, len(colors)) if c else -1 for c in self.own_colors])
            color = np.where(own < 0, color, own)
        within = ~drawing.is_recipient & ~drawing.is_helper
        for chosen, dashes, stems_only in (
            (within & ~self.is_doubtful, (), False),
            (within & self.is_doubtful, _scaled(_DOUBTFUL, width), False),
            (drawing.is_timed, (), True),
        ):
            nodes = np.flatnonzero(chosen)
            for name, index in colors.items():
                if len(own := nodes[color[nodes] == index]):
                    yield Layer(Lines((), name, width, dashes), own, stems_only, tints=index > 1)

    def shapes(self) -> list[Lines | Dots]:
        """A transmission has its source's colour, for all of the branch that it may lie on."""
        plan, drawing = self.plan, self.plan.drawing
        groups = grouped(enumerate(self._looks())).items()
        paleness, first = size_for(len(self._recipients), _PALENESS_BY_LINKS), len(drawing.tree)
        width = max(self._width, self._arrow_width)
        bands: list[Lines] = []
        shapes: list[Lines | Dots] = []
        # Quiet links have no head, and lie behind the others.
        for (color, dashes, head), group in sorted(groups, key=lambda each: bool(each[0][2])):
            look = Lines((), color, width, _scaled(dashes, width))
            parts = [(first + i, path) for i in group for path in self._window(self._recipients[i])]
            window = replace(look, paths=[p for _, p in parts], subjects=[s for s, _ in parts])
            if parts and self._has_bands and head:
                bands.append(_band(window))
            arrows = replace(
                look,
                paths=[plan.frame.path(self._courses[0][i]) for i in group],
                color=paler(color, paleness),
                width=self._arrow_width,
                subjects=[first + i for i in group],
                arrow=head,
            )
            shapes += [arrows, window] if parts else [arrows]
        if nodes := where(drawing.link_indirect & ~drawing.is_helper):
            halfway = (plan.along[nodes] + plan.along[drawing.tree.parent[nodes]]) / 2
            centers = plan.frame.points(plan.strips.across[nodes], halfway)
            shapes.append(Dots(centers, dot_radius(plan), _BRANCH, subjects=nodes, form=_CROSS))
        return [*bands, *shapes]

    def keys(self) -> list[Key]:
        drawing, keys = self.plan.drawing, []
        if drawing.is_transmission.any():
            is_colored = not self.own_colors and set(self.plan.strips.colors) != {NEUTRAL}
            caption = "Transmission" + ", in its source's colour" * is_colored
            keys.append(Key(caption, NEUTRAL, "arrow"))
        if self._has_bands and (drawing.is_transmission & ~drawing.is_timed).any():
            line = Lines([[(-7.0, 0.0), (7.0, 0.0)]], NEUTRAL)
            keys.append(Key("Branch on which it happened", mark="line", shapes=[_band(line), line]))
        if self.is_doubtful.any():
            keys.append(Key(self._doubt_caption(), NEUTRAL, "line", 1.0, _DOUBTFUL))
        if drawing.link_indirect.any():
            cross = Dots([(0.0, 0.0)], KEY_RADIUS, _BRANCH, form=_CROSS)
            keys.append(Key("Link through unsampled cases", shapes=[cross]))
        if drawing.is_quiet_link.any():
            caption = f"Link to or from '{UNKNOWN}', which is no transmission"
            keys.append(Key(caption, _QUIET, "line", 1.0, _DOTTED))
        return keys

    def remarks(self) -> Iterator[str]:
        """For the legend: where on its branch an arrow stands, and what it does not mean."""
        drawing = self.plan.drawing
        timed, is_table = drawing.is_timed[drawing.is_transmission], drawing.network.inner_cases
        if timed.any():
            which = "Arrows" if timed.all() else f"{timed.sum():,} of the arrows"
            yield f"{which} stand at the time that the input gives for the jump."
        if not timed.all():
            which = "Any other" if timed.any() else "An arrow"
            if not is_table:
                place = f"at the {drawing.jump_time} of its branch"
                yield f"{which} stands {place}; the jump may be anywhere on it."
            elif drawing.scale != "cladogram":
                place = _STANDS_BETWEEN_CASES[drawing.jump_time]
                yield f"{which} stands {place}, and does not date the infection."
        if self._courses[1]:
            passed = "cases" if is_table else "tips"
            yield f"An arrow links its two ends, not the {passed} it passes."

    def _looks(self) -> Iterator[tuple[str, tuple[float, ...], float]]:
        """Each link's colour, dashes and length of head."""
        plan, drawing = self.plan, self.plan.drawing
        inks, donors = list(map(line_color, plan.strips.colors)), drawing.tree.parent
        sent = np.bincount(donors[self._recipients])
        head = max(plan.scaled(*_HEAD_LENGTHS), _HEAD_PER_WIDTH * self._arrow_width)
        # The heads along the arrow of one who infected many must not run together.
        short_head = min(head, max(_HEAD_PER_ROW * plan.row, _HEAD_LENGTHS[0]))
        for node in self._recipients.tolist():
            if drawing.is_quiet_link[node]:
                yield _QUIET, _DOTTED, 0.0
                continue
            own = self.own_colors[node] if self.own_colors else None
            yield (
                own or inks[drawing.column[donors[node]]],
                _DOUBTFUL if self.is_doubtful[node] else (),
                short_head if sent[donors[node]] > _MOST_LONG_HEADS else head,
            )

    def _doubt_caption(self) -> str:
        drawing, doubtful = self.plan.drawing, self.is_doubtful
        weak, chosen = drawing.link_support < LIKELY, drawing.link_chosen
        reasons = {
            f"support under {LIKELY}": weak,
            "one of several possible infectors": chosen,
            f"uncertain {drawing.trait} at one end": ~weak & ~chosen,
        }
        found = [reason for reason, links in reasons.items() if (links & doubtful).any()]
        return "Doubtful link: " + ", or ".join(found)

    @cached_property
    def _width(self) -> float:
        return self.plan.scaled(*_BRANCH_WIDTHS)

    @cached_property
    def _arrow_width(self) -> float:
        """A few links stay plain to see, however crowded the tree is."""
        least = size_for(len(self._recipients), _LEAST_WIDTH_BY_LINKS)
        return max(self._width * _SIDEWAYS_SHARE, least)

    @cached_property
    def _has_bands(self) -> bool:
        return self.plan.row >= _CLOSEST_BANDED_ROWS and not self.plan.drawing.network.inner_cases

    @cached_property
    def _recipients(self) -> IntArray:
        return np.flatnonzero(self.plan.drawing.is_recipient)

    @cached_property
    def _courses(self) -> tuple[list[list[Point]], bool]:
        """Each link's way across the strips, and whether any has to run over a case."""
        plan, drawing = self.plan, self.plan.drawing
        across, along, radius = plan.strips.across, plan.along, dot_radius(plan)
        is_roomy = plan.row >= _CLOSEST_DETOURED_ROWS and not plan.folds
        detours = Detours(plan.frame, across, along, np.flatnonzero(drawing.is_case))
        clearance = radius * (1 + _AIR) + self._arrow_width / 2
        courses, touches = [], False
        for node in self._recipients.tolist():
            donor = int(drawing.tree.parent[node])
            course = [(float(across[end]), float(along[donor])) for end in (donor, node)]
            if is_roomy:
                course = detours.corners(donor, node, clearance)
            touches = touches or detours.touches(donor, node, course, radius)
            if drawing.is_case[node] and along[node] - along[donor] < radius:
                course = _cut_short(course, radius / plan.frame.widening(float(along[donor])))
            courses.append(course)
        return courses, touches

    def _window(self, node: int) -> list[list[Point]]:
        """The stretches of a recipient's branch on which its jump may lie."""
        plan, drawing = self.plan, self.plan.drawing
        if drawing.is_timed[node]:
            return []
        across, along, parent = plan.strips.across, plan.along, drawing.tree.parent
        paths = []
        for end in (node, parent[node]) if drawing.is_helper[parent[node]] else (node,):
            corners = [(across[end], along[parent[end]]), (across[end], along[end])]
            if end != node:
                corners.insert(0, (across[parent[end]], along[parent[end]]))
            paths.append(plan.frame.path([(float(a), float(b)) for a, b in corners]))
        return paths


def _scaled(dashes: tuple[float, ...], width: float) -> tuple[float, ...]:
    return tuple(dash * width for dash in dashes)


def _band(lines: Lines) -> Lines:
    pale = paler(lines.color, _BAND_PALENESS)
    return replace(lines, color=pale, width=lines.width * _BAND_WIDTH, dashes=())


def _cut_short(course: list[Point], by: float) -> list[Point]:
    """The course without its last bit, so that the head does not lie under the recipient's dot."""
    (start, _), (end, time) = course[0], course[-1]
    by = min(by, abs(end - start) / 2)
    kept = [corner for corner in course if abs(corner[0] - end) > by]
    return [*kept, (end + (by if start > end else -by), time)]
