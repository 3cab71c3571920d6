"""Guess the code page of text that is not UTF-8, from its words that are not ASCII."""

import re
import unicodedata

from ...model.errors import InputError

_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gb18030", "cp950")
_SIGNS_ANYWHERE = "’´–—×µ°·\xa0"
_OPENING_SIGNS = "‘“„«¿¡"
_SIGNS_AT_ENDS = _OPENING_SIGNS + "”»…€£§©®™±²³½¼¾ºª†‰•"

# The syllables of Korean names and places. Chinese read as Korean gives rare ones.
_KOREAN = (
    "[가간감강개거건검경계고곡곤공과관광괴교구국군권귀금기길김나난남내녀노논뉴능다단달담당대덕도"
    "동두등라락랑래량력령로록룡류릉리림마만매면명모목무문물미민밀바박반방배백병보복본봉부북분사산"
    "삼상생서석선설성세소속손송수순시식신실아악안암압야약양어업여역연영예오옥온완왕외요용우운울원"
    "월위유윤은음읍의이익인일임입자작장재전접정제조족종주중지직진창척천철청초촉촌최춘충치친타탄태"
    "택통파판평포표풍하학한함합항해현협형호홍화확환황회효흥]+"
)
# Greek has one accent to a word, and another sigma for its end.
_GREEK = r"(?=[^Ά-Ώά-ίό-ώ]*.(?<=[Ά-Ώά-ίό-ώ])[α-ω]*$)[Ά-Ω]?[ά-ία-ρσ-ωό-ώ]*[ά-ίαεηινοςυωό-ώ]"
_CYRILLIC = r"(?=.*[аеёиоуыэюяіїєъАЕИОУЭЮЯІ])[А-ЩЭ-ЯЁІЇЄ]?[а-яёіїєґўђјљњћџ]+|[А-Я]+"
_COMMON_CHINESE = re.compile(rb"(?:[\xb0-\xd7][\xa1-\xfe]|[A-Za-z_])+")  # Level 1 of GB 2312.
_MOST = 0.75


def guess_code_page(words: list[bytes], name: str) -> str:
    """charset_normalizer comes last, because on a few words it picks almost at random."""
    odd = {page: sum(_is_odd(w.decode(page, "replace")) for w in words) for page in _LATIN_PAGES}
    foreign = list(filter(is_not_latin, words))
    if len(foreign) <= len(words) / 3 or (not odd["cp1252"] and max(map(len, words)) < 4):
        return min(odd, key=odd.__getitem__)
    if page := _by_spelling(foreign):
        return page
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words * 4), cp_isolation=list(_OTHER_PAGES)).best()
    if best is None:
        raise InputError(
            f"{name}: The file's encoding cannot be told. Name it with encoding= (--encoding)."
        )
    return best.encoding


def _by_spelling(words: list[bytes]) -> str | None:
    def share(page: str, rule: str) -> float:
        return sum(bool(re.fullmatch(rule, w.decode(page, "replace"))) for w in words) / len(words)

    if share("cp949", _KOREAN) >= 0.5:
        return "cp949"
    chinese = sum(bool(_COMMON_CHINESE.fullmatch(word)) for word in words) / len(words)
    if chinese >= _MOST and share("cp1251", "[А-Я]+") < 1:
        return "gb18030"
    if share("cp1253", _GREEK) >= _MOST:
        return "cp1253"
    # Hebrew has the bytes of small Cyrillic letters.
    if share("cp1251", _CYRILLIC) >= _MOST and share("cp1255", "[א-ת]+") < 1:
        return "cp1251"
    return None


def is_not_latin(word: bytes) -> bool:
    high = sum(byte >= 0x80 for byte in word)
    return high >= 2 and (high > 0.7 * len(word) or re.search(rb"[\x80-\xff]{4}", word) is not None)


def _is_odd(word: str) -> bool:
    """A rare sign, a sign among letters, or a capital after a small letter: a wrong code page."""
    for before, letter, after in zip(" " + word, word, word[1:] + " ", strict=False):
        if letter.isascii() or letter in _SIGNS_ANYWHERE:
            continue
        if letter in _SIGNS_AT_ENDS:
            if after.isalpha() and (before.isalpha() or letter not in _OPENING_SIGNS):
                return True
        elif not unicodedata.name(letter, "").startswith("LATIN") or (
            letter.isupper() and before.islower()
        ):
            return True
    return False
