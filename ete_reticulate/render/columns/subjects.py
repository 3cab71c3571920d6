"""What the viewer tells about the nodes and links of a column figure."""

import numpy as np

from ...model.calendar import has_date, to_date
from ...model.geometry.columns import ColumnDrawing
from ..appearance import Appearance
from ..groups import where
from ..names import drawn_names
from ..scene import Subject
from ..text import number_text
from ..traits import node_facts
from .plan import ColumnPlan


def node_subjects(plan: ColumnPlan, appearance: Appearance) -> list[Subject]:
    drawing = plan.drawing
    facts, trait = node_facts(drawing.network), drawing.trait
    states = zip(facts, drawing.column.tolist(), drawing.inferred.tolist(), strict=True)
    for own, column, inferred in states:
        if own.get(trait) != (value := drawing.columns[column]):
            own["column" if trait in own else trait] = value + " (inferred)" * inferred
    for remark, chosen in (("estimated", drawing.date_estimated), ("moved", drawing.date_moved)):
        for node in where(chosen):
            facts[node]["date"] = f"{facts[node].get('date', '')} ({remark})".lstrip()
    names = drawn_names(drawing, appearance)
    for own, name, shown in zip(facts, drawing.names, names, strict=True):
        if shown != name:
            own["name"] = name
    if plan.folds:  # The viewer then has the places already.
        return list(map(Subject, names, facts))
    places = plan.frame.points(plan.strips.across, plan.along)
    return list(map(Subject, names, facts, zip(places)))


def link_subjects(plan: ColumnPlan) -> list[Subject]:
    """One for each link between strips."""
    drawing, subjects = plan.drawing, []
    for node in where(drawing.is_recipient):
        donor = int(drawing.donor[node])
        facts = {"from": drawing.names[donor], "to": drawing.names[node]}
        earliest, latest = _time_text(drawing, donor), _time_text(drawing, node)
        if drawing.is_timed[node]:
            facts["at"] = earliest
        elif earliest and latest:
            facts["between"] = f"{earliest} and {latest}"
        if not np.isnan(support := drawing.link_support[node]):
            facts["support"] = number_text(support)
        source, target = (drawing.columns[drawing.column[end]] for end in (donor, node))
        title = f"{source} → {target}" + " (no transmission)" * bool(drawing.is_quiet_link[node])
        known = {key: text for key, text in facts.items() if text}
        subjects.append(Subject(title, known, (plan.place(donor), plan.place(node))))
    return subjects


def _time_text(drawing: ColumnDrawing, node: int) -> str:
    time = float(drawing.given_time[node])
    if drawing.scale == "calendar" and has_date(time):
        return to_date(time).isoformat()
    return "" if np.isnan(time) else number_text(time, 6)
