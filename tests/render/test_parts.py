"""The axis, colours, legends and label placement."""

import random
import re
from itertools import combinations

import numpy as np
import pytest
from shapely import LineString, box

from ete_reticulate.render.axis import time_axis
from ete_reticulate.render.frame import Frame
from ete_reticulate.render.legend import Key, Legend, legend_shapes
from ete_reticulate.render.palette import CATEGORIES, NO_VALUE, color_scale, parse_color
from ete_reticulate.render.placement import Obstacles, overlap, text_box
from ete_reticulate.render.scene import Text
from ete_reticulate.render.text import shortened, text_width
from ete_reticulate.render.ticks import ticks


def boxes(shapes):
    return [text_box(shape) for shape in shapes if isinstance(shape, Text)]


@pytest.mark.parametrize(
    ("start", "end", "scale", "labels"),
    [
        (0, 0.31, "lengths", ["0.0", "0.1", "0.2", "0.3"]),
        (-25_000, 1, "dates", ["−25,000", "−20,000", "−15,000", "−10,000", "−5,000", "0"]),
        (0, 3.5e-9, "lengths", ["0", "1e−09", "2e−09", "3e−09"]),
        (2013.7, 2017.2, "calendar", ["2014", "2015", "2016", "2017"]),
        (2020.3, 2021.4, "calendar", ["Jul 2020", "Oct 2020", "Jan 2021", "Apr 2021"]),
        (2020.96, 2021.035, "calendar", ["21 Dec 2020", "28 Dec", "4 Jan 2021", "11 Jan"]),
        (-1500, 2000, "calendar", ["−1000", "0", "1000", "2000"]),
    ],
)
def test_ticks(start, end, scale, labels):
    assert [label for _, label in ticks(Frame("right", start, end, 240), scale)] == labels


@pytest.mark.parametrize("orientation", ["right", "down"])
def test_axis_labels_never_touch_or_repeat(orientation):
    generator = random.Random(1)
    for _ in range(200):
        scale = generator.choice(["lengths", "calendar"])
        start = 0 if scale == "lengths" else generator.uniform(1900, 2030)
        span = 10 ** (
            generator.uniform(-12, 12) if scale == "lengths" else generator.uniform(-2, 3)
        )
        frame = Frame(orientation, start, start + span, generator.uniform(160, 600))
        labels = [label for _, label in ticks(frame, scale)]
        assert 1 <= len(labels) == len(set(labels))
        assert not any(overlap(*p) for p in combinations(boxes(time_axis(frame, scale, (0, 9))), 2))


@pytest.mark.parametrize(
    ("start", "span", "scale", "form"),
    [
        (0, 0.002, "lengths", r"0\.\d{5}"),
        (0, 10, "lengths", r"\d+\.\d"),
        (2000, 9, "calendar", r"[A-Z][a-z]{2} 20\d\d"),
        (2020.5, 0.9, "calendar", r"\d\d? [A-Z][a-z]{2}( 20\d\d)?"),
    ],
)
def test_the_labels_of_a_stretched_axis_have_one_form(start, span, scale, form):
    stretch = (start + span * np.array([0, 0.1, 0.2, 1]), np.array([0.0, 60, 400, 600]))
    frame = Frame("right", start, start + span, 600, stretch)
    times, labels = zip(*ticks(frame, scale), strict=True)
    assert np.diff(frame.along(np.array(times))).max() < 120
    assert len(labels) == len(set(labels)) > 5
    assert all(re.fullmatch(form, label) for label in labels), labels


@pytest.mark.parametrize("orientation", ["right", "down"])
@pytest.mark.parametrize("scale", ["calendar", "lengths"])
def test_the_most_stretched_part_of_an_axis_has_labels(orientation, scale):
    stretch = (np.array([1993, 2010, 2016, 2018.1]), np.array([0.0, 100, 220, 550]))
    frame = Frame(orientation, 1993, 2018.1, 550, stretch)
    times, labels = zip(*ticks(frame, scale), strict=True)
    assert any("2017" in label for label in labels)
    assert np.diff(frame.along(np.array(times))).max() < frame.length / 3
    assert not any(overlap(*p) for p in combinations(boxes(time_axis(frame, scale, (0, 9))), 2))


def test_a_cladogram_has_no_axis():
    assert time_axis(Frame("right", 0, 5, 100), "cladogram", (0, 9)) == []


def test_categories_get_colours_in_natural_order():
    scale = color_scale("age", ["10-14", "5-9", "NA", "10-14"])
    assert scale.colors == [CATEGORIES[1], CATEGORIES[0], NO_VALUE, CATEGORIES[1]]
    assert [key.label for key in scale.legend.keys] == ["5-9", "10-14", "no value"]


def test_no_two_keys_share_a_colour():
    scale = color_scale("state", [f"s{index}" for index in range(40)] + ["s39"] * 3)
    keys = scale.legend.keys
    assert len({key.color for key in keys}) == len(keys)
    assert [key.label for key in keys[-2:]] == ["s39", "24 rarer values"]


def test_larger_numbers_are_darker():
    colors = color_scale("gamma", ["0.1", 0.2, "0.3", 0.5]).colors
    greens = [int(color[3:5], 16) for color in colors]
    assert greens == sorted(set(greens), reverse=True)


def test_colours_are_parsed_and_never_passed_on():
    texts = ["Dark Red", "#0F0", "rgb(1, 2, 3)", '"/><script>', "rgb(999,0,0)"]
    assert list(map(parse_color, texts)) == ["#8b0000", "#00ff00", "#010203", None, None]


def test_a_legend_wraps_to_its_width():
    keys = [Key("value " * (index % 4 + 1)) for index in range(30)]
    found = boxes(legend_shapes([Legend("one", keys), Legend("two", keys[:2])], (0, 0), 300))
    assert len(found) == 34
    assert max(right for _, _, right, _ in found) <= 300
    assert not any(overlap(*pair) for pair in combinations(found, 2))


def test_shortened_text_fits():
    assert shortened("Homo", 9, 100) == "Homo"
    assert shortened("Homo sapiens", 10, 40) == "Homo …"
    assert text_width("Homo …", 10) <= 40 + 1e-9
    assert shortened("Homo", 10, 5) == ""


def test_obstacles_agree_with_a_geometry_library():
    generator = random.Random(2)
    paths = [
        [(generator.uniform(-99, 99), generator.uniform(-99, 99)) for _ in "ab"] for _ in "abcde"
    ]
    obstacles = Obstacles()
    obstacles.add_paths(paths)
    for _ in range(300):
        x, y = generator.uniform(-99, 99), generator.uniform(-99, 99)
        distance = min(box(x, y, x + 20, y + 7).distance(LineString(path)) for path in paths)
        assert distance > 0 if obstacles.is_free((x, y, x + 20, y + 7)) else distance < 4.5
