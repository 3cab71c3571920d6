"""The figure of a tree in columns: shaded strips, with an arrow for each transmission."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from ...model.geometry.columns import ColumnDrawing
from ..appearance import Appearance
from ..axis import time_axis
from ..branches import BRANCH_LABEL_SIZE, branch_colors, branch_label_keys, branch_labels
from ..highlights import highlight_shapes
from ..legend import Key, Legend
from ..page import Sketch, finish, fit_page
from ..placement import Obstacles, box_corners, text_corners
from ..scene import LateSubjects, Lines, Scene, Shape, Text
from ..text import measured_in
from ..ticks import AXIS_SIZE
from ..traits import marked_nodes
from ..wedges import TreePicture, WholeTree
from .headings import heading_texts
from .links import LinkPicture
from .marks import is_doubtful, mark_keys, mark_layers
from .names import name_remarks, name_shapes, name_size
from .plan import ColumnPlan, plan_columns
from .strips import strip_shapes
from .subjects import link_subjects, node_subjects

_AXIS_INSET = 6.0  # The strips have a margin of their own, so the axis may come closer.
_RIM_GAP = 2.0


def column_scene(drawing: ColumnDrawing, appearance: Appearance) -> Scene:
    return fit_page(
        lambda room: column_sketch(plan_columns(drawing, appearance, room), appearance), appearance
    )


def column_figure(plan: ColumnPlan, appearance: Appearance) -> Scene:
    """The figure for a plan whose sizes someone else has settled."""
    with measured_in(appearance.get("font")):
        return finish(column_sketch(replace(plan, folds=False), appearance), appearance, plan.room)


def column_sketch(plan: ColumnPlan, appearance: Appearance) -> Sketch:
    drawing, frame, across = plan.drawing, plan.frame, plan.strips.across
    links, picture, legends = _tree(plan, appearance)
    within, between = list(chain.from_iterable(picture.shapes)), links.shapes()
    # Dots cover the ends of links. But a very large tree would cover them whole.
    body = within + between if plan.folds and not links.are_many else between + within
    axis = _axis(plan, appearance)
    # Names keep clear of the headings, except in a circle, whose headings go around the names.
    backdrop = [] if frame.is_circular else _backdrop(plan, frame.length)
    # The rings of a circle's axis are faint enough to lie behind text.
    labels = _labels(plan, appearance, [*backdrop, *axis[frame.is_circular :], *body])
    behind, in_front, shaded = highlight_shapes(
        drawing, frame, across, appearance, plan.room, [*body, *labels], plan.reserved
    )
    keys = [*links.keys(), *mark_keys(drawing), *picture.keys("transmission")]
    keys += branch_label_keys(drawing, appearance)
    remarks = [*links.remarks(), *name_remarks(plan, appearance, labels)]
    if frame.is_circular:
        backdrop = _backdrop(plan, _reach(plan, [*labels, *in_front]))
        remarks.insert(0, f"Each sector is one {drawing.trait}.")
    fine_print = Legend("", [Key(remark, mark="none") for remark in remarks])
    nodes = partial(node_subjects, plan, appearance)
    return Sketch(
        [*backdrop, *behind, *axis, *body, *labels, *in_front],
        frame,
        subjects=LateSubjects(lambda: ([] if plan.folds else nodes()) + link_subjects(plan)),
        legends=[Legend("", keys), *legends, *shaded, fine_print],
        name=drawing.network.name,
        reserved=plan.reserved,
        notes=picture.notes(labels),
        values=drawing.columns,
        tree=WholeTree(picture, nodes, appearance, name_size(plan)) if plan.folds else None,
    )


def _tree(
    plan: ColumnPlan, appearance: Appearance
) -> tuple[LinkPicture, TreePicture, list[Legend]]:
    """The links between strips, all that lies within strips, and the legends of their colours."""
    drawing, fills = plan.drawing, None
    own_colors, legends = branch_colors(drawing, appearance)
    links = LinkPicture(plan, own_colors if appearance.get("branch_color") else ())
    if trait := appearance.get("node_color"):
        fills, legend = marked_nodes(drawing, trait, appearance)
        legends += [legend] * (appearance.get("branch_color") != trait)
    layers = [*links.branch_layers(), *mark_layers(plan, fills)]
    keep = drawing.is_recipient | is_doubtful(drawing) | links.is_doubtful | drawing.link_indirect
    keep[drawing.tree.parent[drawing.is_recipient]] = True
    stubbed = (drawing.tree.parent < 0) & ~drawing.is_case
    across = plan.strips.across
    return (
        links,
        TreePicture(drawing, plan.frame, across, layers, keep, stubbed, plan.folds),
        legends,
    )


def _labels(plan: ColumnPlan, appearance: Appearance, drawn: Sequence[Shape]) -> list[Shape]:
    obstacles = Obstacles(plan.reserved)
    if not plan.named and appearance.get("branch_label"):
        obstacles.add_shapes(drawn)
    names, size = name_shapes(plan, appearance, drawn, obstacles), plan.room.text(BRANCH_LABEL_SIZE)
    across = plan.strips.across
    return [*names, *branch_labels(plan.drawing, plan.frame, across, appearance, size, obstacles)]


def _axis(plan: ColumnPlan, appearance: Appearance) -> list[Shape]:
    drawing = plan.drawing
    return time_axis(
        plan.frame,
        drawing.scale,
        (0.0, float(plan.strips.borders[-1]) - _AXIS_INSET),
        plan.reserved,
        appearance,
        plan.room.text(AXIS_SIZE),
        unit=drawing.network.time_unit,
    )


def _backdrop(plan: ColumnPlan, reach: float) -> list[Shape]:
    strips, frame = plan.strips, plan.frame
    headings = heading_texts(plan.drawing, plan.headings, strips, frame, reach)
    return [*strip_shapes(strips, frame, reach), *headings]


def _reach(plan: ColumnPlan, labels: Sequence[Shape]) -> float:
    """How far along time the labels of a circle go."""
    points = [corner for box in plan.reserved for corner in box_corners(box)]
    for shape in labels:
        if isinstance(shape, Text) and not shape.detail:
            points += text_corners(shape)
        elif isinstance(shape, Lines):
            points += chain.from_iterable(shape.paths)
    return max([plan.frame.length, *map(plan.frame.reach, points)]) + _RIM_GAP
