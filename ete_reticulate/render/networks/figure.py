"""The figure of a network: its base tree, with an arrow for each reticulation edge."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain

import numpy as np

from ...model.arrays import BoolArray, ints
from ...model.blame import BLAMED_EDGE
from ...model.errors import counted
from ...model.geometry.trees import ReticulateDrawing
from ...model.network import NO_ANNOTATIONS, Annotations
from ..appearance import Appearance
from ..axis import time_axis
from ..branch_values import admixture_branches
from ..branches import (
    BRANCH_LABEL_SIZE,
    branch_colors,
    branch_label_keys,
    branch_labels,
    branch_owners,
    junctions,
)
from ..groups import grouped, where
from ..legend import Key, Legend
from ..page import Sketch, finish, fit_page
from ..palette import readable
from ..placement import Obstacles
from ..scene import INK, Dots, LateSubjects, Lines, Point, Scene, Shape, Text
from ..sizing import NAME_SHARE, Room
from ..ticks import AXIS_SIZE
from ..tip_labels import detail_names, tip_labels
from ..traits import marked_nodes
from ..wedges import Layer, TreePicture, WholeTree, is_very_large
from .blame import BLAME_KEY, blame_shapes
from .edge_labels import add_edges, detail_label, label_edges
from .edge_looks import (
    ANY_COLOR,
    LABEL_SIZE,
    EdgeLook,
    edge_caption,
    edge_lines,
    edge_looks,
    shows_lengths,
)
from .migration import migration_bands, migration_key
from .plan import LEAST_NAMED_ROW, NetworkPlan, plan_with_levels
from .routes import edge_paths, smoothed
from .subjects import edge_subjects, node_subjects

Routes = Callable[[Sequence[EdgeLook]], list[list[Point]]]
"""Gives each reticulation edge's corners on the page, from donor to recipient."""

_MOST_PLACED_LABELS, _LEAST_LABELLED_ROW, _LEAST_LABELLED_WEIGHT = 300, 5.0, 0.55
_OPENING = 1.5  # In arrowheads: the least length of a lane.
_DOT_PER_ROW, _DOT_RADII = 0.33, (0.9, 2.8)
_GHOST = Key("Lineage with no tip of its own", "#777777", "line", 1.0, (2.5, 1.8))


def network_scene(
    drawing: ReticulateDrawing, appearance: Appearance, plan: NetworkPlan | None = None
) -> Scene:
    if plan:
        return finish(network_sketch(drawing, appearance, plan), appearance, plan.room)

    def draw(room: Room) -> Sketch:
        levelled, plan = plan_with_levels(drawing, appearance, room)
        folds, slides = is_very_large(drawing), not appearance.get("to_scale")
        return network_sketch(levelled, appearance, plan, folds=folds, slides=slides)

    return fit_page(draw, appearance)


def network_sketch(
    drawing: ReticulateDrawing,
    appearance: Appearance,
    plan: NetworkPlan,
    routes: Routes | None = None,
    *,
    folds: bool = False,
    slides: bool = False,
) -> Sketch:
    """By default the edges follow their lanes. `folds` draws dense clades as wedges.

    `slides` is as for `edge_paths`. It is not for ETE, which puts marks of its own on the nodes.
    """
    looks, legends = edge_looks(drawing.network, appearance)
    looks = [look.thinned(plan.edge_weight) for look in looks]
    frame, across, along = plan.frame, plan.across.nodes, plan.frame.along(drawing.time)
    places = frame.points(across, along)
    openings = [_OPENING * look.arrow for look in looks]
    if routes:
        paths = routes(looks)
    else:
        paths = edge_paths(drawing, frame, plan.across, openings, slides=slides)

    colors, color_legends = branch_colors(drawing, appearance)
    admixed = _admixture_colors(drawing, appearance, looks)
    ghostly = _ghost_lineages(drawing)
    lines = _branch_layers(ghostly, [admixed.get(v, c) for v, c in enumerate(colors)], plan.weight)
    dots: list[Layer] = []
    legends += color_legends
    if trait := appearance.get("node_color"):
        fills, legend = marked_nodes(drawing, trait, appearance)
        dots = _dot_layers(fills, float(np.clip(_DOT_PER_ROW * plan.row, *_DOT_RADII)))
        legends += [legend] * (appearance.get("branch_color") != trait)
    keep = ghostly.copy()
    keep[drawing.source] = keep[drawing.target] = True
    picture = TreePicture(
        drawing, frame, across, lines + dots, keep, drawing.tree.parent < 0, folds
    )
    wedges, *layers = picture.shapes
    shapes: list[Shape] = [*migration_bands(drawing, frame, across, looks)]
    shapes += (blame := blame_shapes(picture.branches + paths, places, _annotations(drawing)))
    shapes += chain(wedges, *layers[: len(lines)])
    shapes += edge_lines(smoothed(paths, looks), looks, len(places))
    shapes += chain(_donor_dots(paths, looks), *layers[len(lines) :])
    axis = _axis(drawing, appearance, plan)
    # The rings of a circle's axis are faint enough to lie behind text.
    in_the_way = [*axis[frame.is_circular :], *shapes]
    labels = _labels(drawing, appearance, plan, in_the_way, paths, looks, admixed, folds)
    behind, front, clades = _highlights(drawing, appearance, plan, labels)
    keys = _edge_keys(drawing, appearance, looks, labels) + branch_label_keys(drawing, appearance)
    keys += [_GHOST] * bool(ghostly.any()) + [BLAME_KEY] * bool(blame)
    keys += picture.keys("reticulation")
    nodes = partial(node_subjects, drawing, appearance, places)
    thin: list[Shape] = [shape for shape in labels if isinstance(shape, Lines)]
    texts = [shape for shape in labels if isinstance(shape, Text)]
    return Sketch(
        [*behind, *axis, *thin, *shapes, *texts, *front],
        frame,
        subjects=LateSubjects(lambda: ([] if folds else nodes()) + edge_subjects(drawing, places)),
        legends=[Legend("", keys), *legends, *clades],
        name=drawing.network.name,
        reserved=plan.reserved,
        notes=picture.notes(labels),
        tree=WholeTree(picture, nodes, appearance, _smallest_name(plan)) if folds else None,
    )


def _axis(drawing: ReticulateDrawing, appearance: Appearance, plan: NetworkPlan) -> list[Shape]:
    return time_axis(
        plan.frame,
        drawing.scale,
        plan.across.range,
        plan.reserved,
        appearance,
        plan.room.text(AXIS_SIZE),
        unit=drawing.network.time_unit,
        present=float(drawing.time[drawing.is_leaf].max()),
    )


def _highlights(
    drawing: ReticulateDrawing, appearance: Appearance, plan: NetworkPlan, labels: Sequence[Shape]
) -> tuple[list[Shape], list[Shape], list[Legend]]:
    if not appearance.get("highlight"):
        return [], [], []
    from ..highlights import highlight_shapes  # Late, as it brings the geometry of columns.

    return highlight_shapes(
        drawing, plan.frame, plan.across.nodes, appearance, plan.room, labels, plan.reserved
    )


def _annotations(drawing: ReticulateDrawing) -> list[Annotations]:
    """For each drawn node, then for each edge. A helper node is a part of the branch below it."""
    network, helper, below = drawing.network, drawing.node < 0, branch_owners(drawing).tolist()
    every = (*network.annotations, NO_ANNOTATIONS)
    found = [every[node] for node in below]
    for node in where(helper):
        found[node] = {BLAMED_EDGE: found[node].get(BLAMED_EDGE)}
    return found + [edge.annotations for edge in network.edges]


def _ghost_lineages(drawing: ReticulateDrawing) -> BoolArray:
    """The drawn nodes with no leaf below them in the base tree."""
    return drawing.tree.subtree_sums(drawing.is_leaf) < 1


def _admixture_colors(
    drawing: ReticulateDrawing, appearance: Appearance, looks: Sequence[EdgeLook]
) -> dict[int, str]:
    """Where drift is shown, both ways into an admixed population have the colour of an edge."""
    if not shows_lengths(appearance):
        return {}
    into = {
        edge.target: look.color for edge, look in zip(drawing.network.edges, looks, strict=True)
    }
    colors = {hybrid: into[hybrid] for hybrid in admixture_branches(drawing.network)}
    owners, ends = enumerate(branch_owners(drawing).tolist()), junctions(drawing)
    return {v: colors[owner] for v, owner in owners if owner in colors and v <= ends[owner]}


def _branch_layers(ghostly: BoolArray, colors: Sequence[str | None], weight: float) -> list[Layer]:
    looks = (
        (color or _GHOST.color, _GHOST.dashes) if is_ghost else (color or INK, ())
        for color, is_ghost in zip(colors, ghostly.tolist(), strict=True)
    )
    groups = grouped(enumerate(looks))
    return [
        Layer(Lines((), color, weight, dashes), ints(groups[color, dashes]), tints=color != INK)
        for color, dashes in sorted(groups, key=lambda look: not look[1])
    ]


def _dot_layers(fills: Mapping[int, str], radius: float) -> list[Layer]:
    groups = grouped(fills.items()).items()
    return [Layer(Dots((), radius, color), ints(nodes), tints=True) for color, nodes in groups]


def _donor_dots(paths: Sequence[Sequence[Point]], looks: Sequence[EdgeLook]) -> list[Dots]:
    """A dot tells the place where an edge starts from one where it only crosses."""
    pairs = zip(paths, looks, strict=True)
    starts = grouped(
        (path[0], (look.color, look.dot)) for path, look in pairs if not look.is_ongoing
    )
    return [Dots(centers, radius, color) for (color, radius), centers in starts.items()]


def _labels(
    drawing: ReticulateDrawing,
    appearance: Appearance,
    plan: NetworkPlan,
    drawn: Sequence[Shape],
    paths: Sequence[Sequence[Point]],
    looks: Sequence[EdgeLook],
    admixed: dict[int, str],
    folds: bool,
) -> list[Shape]:
    """Names, edge labels and branch labels. What has no room is left for the viewer to show."""
    frame, across, room, first = plan.frame, plan.across.nodes, plan.room, len(drawing.tree)
    labelled = [index for index, look in enumerate(looks) if look.label]
    is_roomy = plan.row >= _LEAST_LABELLED_ROW and plan.weight >= _LEAST_LABELLED_WEIGHT
    placed = is_roomy and 0 < len(labelled) <= _MOST_PLACED_LABELS
    named = plan.named and (plan.row >= LEAST_NAMED_ROW or bool(appearance.get("labels")))
    obstacles = Obstacles(plan.reserved if placed or appearance.get("branch_label") else ())
    if placed or named or appearance.get("branch_label"):
        obstacles.add_shapes(s for s in drawn if not (isinstance(s, Lines) and s.arrow))
        add_edges(paths, looks, obstacles)
    shapes: list[Shape] = []
    if named:
        size = plan.name_size
        shapes += tip_labels(
            drawing, frame, across, size, obstacles, appearance, longest=room.longest
        )
    hidden = ~drawing.is_leaf if named else np.ones(len(drawing.tree), dtype=bool)
    small = _smallest_name(plan)
    if not folds:
        shapes += detail_names(drawing, frame, across, hidden, small, appearance)
    inks = {node: readable(color) for node, color in admixed.items()}
    size = room.text(BRANCH_LABEL_SIZE)
    shapes += branch_labels(drawing, frame, across, appearance, size, obstacles, inks)
    if placed:
        size = room.text(LABEL_SIZE)
        return [*shapes, *label_edges(paths, looks, obstacles, first, size, frame)]
    return [*shapes, *(detail_label(paths[i], looks[i], small / 2, first + i) for i in labelled)]


def _smallest_name(plan: NetworkPlan) -> float:
    return min(plan.name_size, NAME_SHARE * plan.row)


def _edge_keys(
    drawing: ReticulateDrawing,
    appearance: Appearance,
    looks: Sequence[EdgeLook],
    labels: Sequence[Shape],
) -> list[Key]:
    """The legend's arrows. They own up to the labels that had no room."""
    keys = []
    for is_ongoing, own in grouped((look, look.is_ongoing) for look in looks).items():
        color = own[0].color if len({look.color for look in own}) == 1 else ANY_COLOR
        caption = edge_caption(drawing.network, appearance)
        keys.append(migration_key(color) if is_ongoing else Key(caption, color, "arrow"))
    if left_out := sum(isinstance(t, Text) and t.detail and t.noun == "edge label" for t in labels):
        keys[0] = keys[0]._replace(
            label=f"{keys[0].label} (no room for {counted(left_out, 'label')})"
        )
    return keys
