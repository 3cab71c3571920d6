"""Say which classes a network is in: planar, level, tree-child, galled, regular and more."""

from __future__ import annotations

import argparse
import json
from typing import TYPE_CHECKING, Any

from ..model.errors import InputError
from .appearance import appearance_of
from .common import add_output, tell_notes
from .inputs import add_input, read_network
from .terminal import progress, show

if TYPE_CHECKING:
    from ..api.classes import Classification
    from ..api.layout import Layout
    from ..classes.evidence import Evidence


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    parser.add_argument(
        "--evidence",
        nargs="?",
        const="all",
        metavar="CLASS",
        help="give the grounds for every answer, or for one, such as tip-planar; "
        "with -o, draw the network and highlight those for the one",
    )
    parser.add_argument(
        "--clusters",
        action="store_true",
        help="list the clusters, and a leaf order that makes each an interval",
    )
    add_output(parser)


def run(arguments: argparse.Namespace) -> None:
    from ..api.classes import CLASSES, class_key, classify, report, table
    from ..api.layout import save_layout

    asked = arguments.evidence
    names = list(CLASSES) if asked == "all" else [] if asked is None else [class_key(asked)]
    if arguments.output and len(names) != 1:
        raise InputError(
            "-o draws the evidence for one class. Name it, as in --evidence tip-planar. "
            "For the answers as JSON, use --json."
        )
    with progress():
        classes = classify(read_network(arguments))
        grounds = {name: classes.evidence(name) for name in names}
        extra = _clusters(classes) if arguments.clusters else {}
        if arguments.json:
            text = json.dumps(report(classes, grounds) | extra)
        else:
            text = "\n".join([table(classes, grounds), *_cluster_lines(extra)])
        notes: tuple[str, ...] = ()
        if arguments.output:
            layout = _figure(classes, grounds[names[0]])
            save_layout(layout, arguments.output, appearance_of(arguments))
            notes = layout.notes
    tell_notes(arguments, notes)
    show(text)


def _figure(classes: Classification, evidence: Evidence) -> Layout:
    from ..api.networks import layout_network
    from ..api.planar import layout_planar

    if classes.planar:
        return layout_planar(evidence.marked_network())
    return layout_network(evidence.marked_network(), time="cladogram")


def _clusters(classes: Classification) -> dict[str, Any]:
    from ..api.clusters import clusters

    network = classes.network
    found, order = clusters(network), classes.pyramid_order
    place = {name: index for index, name in enumerate(order or network.leaf_names)}
    ordered = [sorted(cluster, key=place.__getitem__) for cluster in found]
    return {"clusters": ordered, "pyramid_order": order}


def _cluster_lines(extra: dict[str, Any]) -> list[str]:
    if not extra:
        return []
    order = extra["pyramid_order"]
    return [
        "\nClusters:",
        *(f"  {', '.join(cluster)}" for cluster in extra["clusters"]),
        f"\nEach is an interval of: {', '.join(order)}"
        if order
        else "\nNo leaf order makes each an interval.",
    ]
