"""Trait values as people write them: gaps, numbers, and the order a reader expects."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from numbers import Real

_MISSING = frozenset(
    {"", "?", "??", "???", "-", "--", "---", "–", "—", "."}
    | {"na", "n/a", "n.a.", "n.a", "<na>", "nan", "nat", "null", "\\n", "n/d", "n.d."}
    | {"unknown", "missing", "undefined", "not available", "not known", "no data"}
    | {"not collected", "not provided", "not applicable"}  # The INSDC's words for a gap.
    | {"not recorded", "not specified", "xxxx-xx-xx", "20xx-xx-xx"}
    | {"unk", "unkn", "not stated", "not reported", "unreported", "unspecified", "don't know"}
    | {"inconnu", "inconnue", "non renseigné", "unbekannt", "keine angabe", "onbekend"}
    | {"desconocido", "desconocida", "sin dato", "sin datos", "desconhecido", "ignorado"}
    | {"#n/a", "#na", "#value!", "#ref!", "#div/0!", "#name?", "#num!", "#null!"}
)
_OTHER_CONTINENTS = {"AF", "AN", "AS", "EU", "OC", "SA"}
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?")
_DIGITS = re.compile(r"(\d{1,300})")
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+")

SUPPORT_KEYS = ("support", "posterior", "prob", "bootstrap", "confidence")
"""The annotations that hold a support, the likeliest first."""

Links = str | Sequence[str]
"""The titles of the infector's and the infected's columns, or both as "A,B"."""
NaturalKey = tuple[int, float, tuple[str | int, ...], str]


def is_missing(value: object) -> bool:
    """None, NaN, or a word for "no value". "None" and "ND" are real categories, so they stay."""
    if isinstance(value, str):
        return value.strip().casefold() in _MISSING
    if isinstance(value, Real):
        return bool(value != value)
    if isinstance(value, tuple | list):
        return all(map(is_missing, value))
    # The gaps of pandas and numpy are known by their text, so that pandas is not imported.
    return value is None or str(value) in ("<NA>", "NaT")


def gap_test(values: Iterable[object]) -> Callable[[object], bool]:
    """`is_missing` for one trait's values. Among other continents, NA is North America."""
    given = {text for text in {v for v in values if isinstance(v, str)} if not is_missing(text)}
    if len(given) > 1 and given <= _OTHER_CONTINENTS:
        return lambda value: str(value) != "NA" and is_missing(value)
    return is_missing


def to_number(value: object) -> float | None:
    """The finite number that a value is or spells, if any."""
    if isinstance(value, str):
        value = value.strip().replace("−", "-")
        if not _NUMBER.fullmatch(value):
            return None
    elif isinstance(value, bool) or not isinstance(value, Real):
        return None
    try:
        number = float(value)
    except OverflowError:
        return None
    return number if math.isfinite(number) else None


def value_text(value: object) -> str:
    """A value as a label: 2.0 is "2", and a set of tied states is "A+B", as BEAST writes it."""
    if isinstance(value, tuple | list):
        return "+".join(map(value_text, value))
    if isinstance(value, set | frozenset):
        return "+".join(sorted(map(value_text, value), key=natural_key))
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return str(value).strip()


def header_key(text: str) -> str:
    """What stays of a column's name without letter case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def title_words(title: str) -> list[str]:
    """The words of a column's name, in lower case.

    >>> title_words("dateOfOnset"), title_words("InfecteeID"), title_words("ONSET_DT2")
    (['date', 'of', 'onset'], ['infectee', 'id'], ['onset', 'dt', '2'])
    """
    spaced = _WORD_START.sub(" ", unicodedata.normalize("NFKC", title))
    return _WORD.findall(spaced.casefold())


def loose_key(name: str) -> str:
    """A name without letter case, accents and punctuation. "1-11" and "11-1" stay apart."""
    return "-".join(map(header_key, re.split(r"(?<=\d)[\W_]+(?=\d)", _unaccented(name))))


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def natural_key(text: str) -> NaturalKey:
    """A sort key that reads numbers as numbers, and ignores letter case and accents.

    >>> sorted(["10-14", "b", "5-9", ">=15", "<5", "Á"], key=natural_key)
    ['<5', '5-9', '10-14', '>=15', 'Á', 'b']
    """
    plain = _unaccented(text)
    parts = tuple(int(part) if odd % 2 else part for odd, part in enumerate(_DIGITS.split(plain)))
    leading = _NUMBER.match(plain.lstrip("<>≤≥=[( "))
    if leading is None:
        return 1, 0.0, parts, text
    number = float(leading[0])
    if plain.startswith(("<", "≤")):
        number = math.nextafter(number, -math.inf)
    elif plain.startswith(">"):
        number = math.nextafter(number, math.inf)
    return 0, number, parts, text
