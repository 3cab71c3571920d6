"""What a column figure shows, and of whom."""

import math

from ete_reticulate.render.scene import Dots, Lines
from tests.support.figures import words

# For each orientation, a number that grows with time, from a place on the page.
LATENESS = {
    "right": lambda x, y: x,
    "left": lambda x, y: -x,
    "down": lambda x, y: y,
    "up": lambda x, y: -y,
    "circular": math.hypot,
}


def shapes(scene, kind):
    return [shape for shape in scene.shapes if isinstance(shape, kind)]


def wording(scene):
    """All that a fixed picture says, with wrapped lines joined again."""
    return " ".join(words(scene))


def place(scene, name):
    return next(subject.ends[0] for subject in scene.subjects if subject.name == name)


def dots_on(scene, name):
    return [
        dots
        for dots in shapes(scene, Dots)
        if name in [scene.subjects[subject].name for subject in dots.subjects]
    ]


def links_into(scene, name):
    """Each look of the link from another strip into a node, with its path."""
    return [
        (lines, path)
        for lines in shapes(scene, Lines)
        for subject, path in zip(lines.subjects, lines.paths, strict=False)
        if scene.subjects[subject].facts.get("to") == name
    ]


def arrow_into(scene, name):
    (found,) = [(lines, path) for lines, path in links_into(scene, name) if lines.arrow]
    return found
