"""Colours that colour-blind readers can tell apart, and scales from values to colours."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..model.errors import counted
from ..model.frozen import EMPTY
from ..model.values import gap_test, natural_key, to_number, value_text
from .axis import round_values
from .legend import Key, Legend, Mark
from .text import number_text
from .vision import DISTINCT, differences

BLUE, VERMILION = "#0072b2", "#d55e00"
NO_VALUE = "#bbbbbb"
CATEGORIES = (
    # Okabe and Ito's set, without the yellow that vanishes on white.
    *(BLUE, VERMILION, "#009e73", "#e69f00", "#cc79a7", "#56b4e9"),
    # From Paul Tol's sets.
    *("#332288", "#999933", "#882255", "#44aa99", "#aa4499", "#117733"),
    *("#ddcc77", "#661100", "#ee8866", "#225555"),
)

STRIP_COLORS = (
    *CATEGORIES[:3],
    # Found by a search for the colours that differ most from those before, for every kind of eye,
    # and are dark enough for thin lines as they are.
    *("#993366", "#ccaa00", "#4422aa", "#aa77ff", "#66bbee"),
    *("#661100", "#665500", "#dd77aa", "#551166"),
)

_RARE = "#777777"
# Viridis from light to dark, without its palest part.
_RAMP = ("#a0da39", "#4ac16d", "#1fa187", "#277f8e", "#365c8d", "#46327e", "#440154")
_RAMP_STEPS = 48  # Few enough that shapes of one colour can be drawn together.
_MOST_NUMBERED_CATEGORIES = 8
_HEX = re.compile(r"#[0-9a-f]{6}")


class ColorScale(NamedTuple):
    colors: list[str]
    """One for each value."""
    legend: Legend


def color_scale(
    title: str,
    values: Sequence[object],
    *,
    mark: Mark = "dot",
    ramp: bool = False,
    chosen: Mapping[str, str] = EMPTY,
) -> ColorScale:
    """A ramp for measurements, and a colour for each category otherwise. A gap is grey.

    `chosen` has the user's colours for some values. Numbers that it names are categories.
    """
    is_gap = gap_test(values)
    given = [value for value in values if not is_gap(value)]
    numbers = [number for value in given if (number := to_number(value)) is not None]
    measured = len(set(numbers)) > _MOST_NUMBERED_CATEGORIES or any(n % 1 for n in numbers)
    is_ramp = (ramp or measured) and len(numbers) == len(given) and min(numbers) < max(numbers)
    if is_ramp and not (chosen and any(value_text(value) in chosen for value in given)):
        colors, keys = _ramp_scale(numbers, mark)
    else:
        colors, keys = _category_scale([value_text(value) for value in given], mark, chosen)
    if len(given) < len(values):
        keys.append(Key("no value", NO_VALUE, mark))
    remaining = iter(colors)
    every = [NO_VALUE if is_gap(value) else next(remaining) for value in values]
    return ColorScale(every, Legend(title, keys))


def mixed(first: str, second: str, share: float) -> str:
    """The colour that is `share` of the way from the first to the second."""
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def paler(color: str, share: float) -> str:
    return mixed(color, "#ffffff", share)


def darker(color: str, share: float) -> str:
    return mixed(color, "#000000", share)


def readable(color: str, palest: float = 0.45) -> str:
    """The colour, darkened if it is too pale. By default that is for small letters on white."""
    red, green, blue = bytes.fromhex(color[1:])
    lightness = (0.3 * red + 0.59 * green + 0.11 * blue) / 255
    return darker(color, max(0.0, 1 - palest / max(lightness, palest)))


def unlike(palette: Sequence[str], taken: Sequence[str]) -> list[str]:
    """The palette without the colours that are taken. Those that look like one of them go last."""
    if not taken:
        return list(palette)
    is_alike = dict(zip(palette, differences(palette, taken).min(axis=1) < DISTINCT, strict=True))
    return sorted((color for color in palette if color not in taken), key=is_alike.__getitem__)


def parse_color(text: str) -> str | None:
    """A CSS colour as #rrggbb. None if it is not one."""
    text = text.strip().lower()
    if _HEX.fullmatch(text):
        return text
    from PIL.ImageColor import getrgb

    try:
        return "#" + bytes(getrgb(text.replace(" ", ""))[:3]).hex()
    except ValueError:
        return None


def key_values(numbers: Sequence[float]) -> list[float]:
    """The few values that a legend shows for a range: its ends, and round ones between."""
    low, high = min(numbers), max(numbers)
    margin = (high - low) / 10
    step = 2 * margin if any(number % 1 for number in numbers) else max(2 * margin, 1.0)
    return sorted({low, *round_values(low + margin, high - margin, step), high})


def key_texts(values: Sequence[float]) -> list[str]:
    """The values with the fewest digits that tell them apart, and equal decimals if few do."""
    choices = ([number_text(value, digits) for value in values] for digits in range(2, 18))
    texts = next(texts for texts in choices if len(set(texts)) == len(texts))
    decimals = max(len(text.partition(".")[2]) for text in texts)
    is_plain = decimals <= 4 and not any("e" in text for text in texts)
    return [f"{value:.{decimals}f}" for value in values] if is_plain else texts


def _ramp_scale(numbers: list[float], mark: Mark) -> tuple[list[str], list[Key]]:
    low, high = min(numbers), max(numbers)
    ramp = [_ramp(step / _RAMP_STEPS) for step in range(_RAMP_STEPS + 1)]

    def colors(values: list[float]) -> list[str]:
        steps = np.interp(values, (low, high), (0, _RAMP_STEPS))
        return [ramp[round(step)] for step in steps.tolist()]

    shown = key_values(numbers)
    keys = [Key(t, c, mark) for t, c in zip(key_texts(shown), colors(shown), strict=True)]
    return colors(numbers), keys


def _ramp(share: float) -> str:
    place = share * (len(_RAMP) - 1)
    index = min(int(place), len(_RAMP) - 2)
    return mixed(_RAMP[index], _RAMP[index + 1], place - index)


def _category_scale(
    texts: list[str], mark: Mark, chosen: Mapping[str, str]
) -> tuple[list[str], list[Key]]:
    """No colour is used twice: past the palette, the rarest values share a dark grey."""
    counts = Counter(texts)
    color = {text: chosen[text] for text in counts if text in chosen}
    spare = unlike(CATEGORIES, list(color.values()))
    by_count = sorted(counts.keys() - color, key=lambda text: (-counts[text], natural_key(text)))
    color |= zip(sorted(by_count[: len(spare)], key=natural_key), spare, strict=False)
    keys = [Key(text, color[text], mark) for text in sorted(color, key=natural_key)]
    if rare := len(counts) - len(color):
        keys.append(Key(counted(rare, "rarer value"), _RARE, mark))
    return [color.get(text, _RARE) for text in texts], keys
