"""Installed fonts for matplotlib that have the letters a picture needs."""

from collections.abc import Callable, Iterable
from functools import cache

from matplotlib import font_manager

from ...model.errors import listed, warn
from ..text import FONTS, printable

BUNDLED = "DejaVu Sans"
_BUNDLED_SIZE = 0.86  # It is this much wider than the fonts that labels are measured in.
_UNSEEN_WIDTH = 1.12  # A font that is not installed may be this much wider than the usual ones.
_SLANT_ROOM = 1.03  # A font's italics can be wider than its upright letters.
# The fonts of a row have the same widths, or for a generic name the same look.
_STAND_INS = (
    (*FONTS, "sans-serif"),
    (
        "Times New Roman",
        "Times",
        "Liberation Serif",
        "Tinos",
        "Nimbus Roman",
        "serif",
        "STIXGeneral",
    ),
    ("Courier New", "Courier", "Liberation Mono", "Cousine", "monospace", "DejaVu Sans Mono"),
)


def installed_family(font: str) -> str | None:
    """The font itself, or one that can stand in for it."""
    installed = {family.casefold(): family for family in _installed()}
    wanted = font.casefold()
    row = next((row for row in _STAND_INS if wanted in map(str.casefold, row)), ())
    return next((installed[k] for k in (wanted, *map(str.casefold, row)) if k in installed), None)


def letter_widths(font: str, usual: Callable[[str], float]) -> Callable[[str], float]:
    """A function from a letter to its width in the font. `usual` measures those that it lacks."""
    family = installed_family(font)
    if family is None or not _letters(family):
        warn(
            f"The font {font!r} is not installed. SVG and HTML ask for it all the same, but PDF "
            f"and PNG use another. Install it, or use one of: {listed(_installed(), 12)}."
        )
        return lambda letter: usual(letter) * _UNSEEN_WIDTH

    @cache
    def width(letter: str) -> float:
        if ord(letter) not in _letters(family) or printable(letter) != letter:
            return usual(letter) * _UNSEEN_WIDTH
        face = font_manager.get_font(_installed()[family])
        face.set_size(100, 72)
        # FreeType gives the advance in 65,536ths of a point.
        return float(face.load_char(ord(letter)).linearHoriAdvance) / 65_536 / 100 * _SLANT_ROOM

    return width


def choose_fonts(texts: Iterable[str], font: str = "") -> tuple[list[str], float]:
    """Font families in order of preference, and a factor for the font size."""
    installed = _installed()
    asked = installed_family(font) if font else None
    main = asked or installed_family(FONTS[0]) or BUNDLED
    families, missing = [main], {ord(letter) for text in texts for letter in text} - _letters(main)
    for family in (BUNDLED, *installed):
        if not missing:
            break
        if not missing.isdisjoint(_letters(family)):
            families.append(family)
            missing -= _letters(family)
    if missing:
        warn(
            f"No installed font has {listed(map(chr, sorted(missing)))}, so boxes stand in. "
            "Install a font for this script, such as Noto Sans, or save as SVG or HTML."
        )
    return families, _BUNDLED_SIZE if main == BUNDLED and not asked else 1.0


@cache
def _installed() -> dict[str, str]:
    """The file of each family's plainest face."""
    faces = sorted(
        font_manager.fontManager.ttflist,
        key=lambda face: (
            face.style == "normal",
            face.weight in (400, "normal"),
            face.stretch == "normal",
            face.fname,
        ),
    )
    # The Last Resort font draws a box for every letter.
    files = {face.name: face.fname for face in faces if "Last Resort" not in face.name}
    return dict(sorted(files.items(), key=lambda item: ("Sans" not in item[0], item[0])))


@cache
def _letters(family: str) -> frozenset[int]:
    try:
        return frozenset(font_manager.get_font(_installed()[family]).get_charmap())
    except (OSError, RuntimeError):  # matplotlib's list of fonts can be out of date.
        return frozenset()
