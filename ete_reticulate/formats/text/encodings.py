"""Which encoding a file is in."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import IO

from ...model.errors import InputError, listed, warn
from .code_pages import guess_code_page, is_not_latin

STRAY_BYTES = "ete_reticulate.stray_bytes"
"""An error handler for UTF-8 with the odd Western byte in it, as after edits on two systems."""

_CHUNK = 1 << 20
_MOST_SAMPLES = 400
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = (
    (b"\xd0\xcf\x11\xe0", "an old or a locked Excel workbook. Save it as plain .xlsx or CSV"),
    (b"PK\x03\x04", "a zip archive or a workbook, not text. Unpack it, or save it as CSV"),
    (b"%PDF-", "a PDF, not text. Give the file that it was made from"),
    (b"RDX3\n", "R data, not text. Export it with write.csv or write.tree"),
    (b"X\n\0\0\0", "R data, not text. Export it with write.csv or write.tree"),
)
_WORD = re.compile(rb"[\x40-\x7e\x80-\xff]+")
_DECLARED = re.compile(rb"<\?xml[^>]*encoding=[\"'](iso-8859-[1-9]|windows-125[0-8])[\"']", re.I)


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(STRAY_BYTES, _as_western)


@dataclass(frozen=True)
class _Stated:
    encoding: str
    for_several: bool


# A reader may open further files, such as TreeMix's vertices, and the choice holds for those too.
_STATED = ContextVar[_Stated | None]("stated encoding", default=None)


@contextmanager
def stated_encoding(encoding: str | None, *, for_several: bool = False) -> Iterator[None]:
    """Text that is opened in this block has that encoding. None changes nothing.

    `for_several`: the choice was made for a tree and its tables at once. They seldom come from one
    program, so any of them that is sound UTF-8 is read as that.
    """
    if encoding is None:
        yield
        return
    token = _STATED.set(_Stated(_codec_name(encoding), for_several))
    try:
        yield
    finally:
        _STATED.reset(token)


def _codec_name(encoding: str) -> str:
    try:
        "A".encode(encoding)  # Unlike a lookup, this refuses codecs such as base64.
        name = codecs.lookup(encoding).name
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"Unknown encoding {encoding!r}. Give a name such as utf-8, cp1252, shift_jis or gbk."
        ) from None
    return "utf-8-sig" if name == "utf-8" else name


def find_encoding(stream: IO[bytes], name: str) -> str:
    """Looks at the whole stream and rewinds it. Warns if the encoding is a guess."""
    stream.seek(0)
    head = stream.read(4096)
    encoding, stated = _wide_encoding(head), _STATED.get()
    if stated and not head.startswith((codecs.BOM_UTF8, *(mark for mark, _ in _MARKS))):
        if encoding is None:
            _refuse_binary(head, name)
        encoding = _checked(stream, name, stated, encoding)
    elif encoding is None:
        _refuse_binary(head, name)
        stream.seek(0)
        encoding = _narrow_encoding(stream, name)
    stream.seek(0)
    return encoding


def _checked(stream: IO[bytes], name: str, stated: _Stated, wide: str | None) -> str:
    """The stated encoding, if every byte of the stream makes sense in it."""
    encoding = stated.encoding
    if wide and encoding == "utf-16":
        encoding = wide  # Python's utf-16 needs a byte-order mark.
    stream.seek(0)
    if stated.for_several and not wide:
        sound, broken = _sample_words(stream)
        # Plain ASCII may be a 7-bit encoding such as ISO-2022, but cannot be UTF-16.
        if not broken and (sound or encoding.startswith(("utf-16", "utf-32"))):
            return "utf-8-sig"
        stream.seek(0)
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        while chunk := stream.read(_CHUNK):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += error.object.count(b"\n", 0, error.start)
        raise InputError(
            f"{name}, line {line}: The text is not {encoding.removesuffix('-sig')}. "
            "Give another encoding= (--encoding), or leave it out to have it guessed."
        ) from None
    return encoding


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, mostly Latin text in UTF-16 shows as a zero in every other byte.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_binary(head: bytes, name: str) -> None:
    for mark, kind in _BINARY:
        if head.startswith(mark):
            raise InputError(f"{name}: The file is {kind}.")
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", head)) > 4 + len(head) / 25:
        raise InputError(f"{name}: The file is binary, not text. Export the data as text.")


def _narrow_encoding(stream: IO[bytes], name: str) -> str:
    sound, broken = _sample_words(stream)
    if not broken:
        return "utf-8-sig"
    stream.seek(0)
    head = stream.read(200)
    if declared := _DECLARED.match(head):
        return declared[1].decode().lower().replace("windows-", "cp")
    # A short Chinese word can be valid UTF-8 by chance.
    if len(sound) >= len(broken) + 2 * sum(map(is_not_latin, broken)) or head.startswith(
        codecs.BOM_UTF8
    ):
        encoding, page = "utf-8-sig", "cp1252"
    else:
        encoding = page = guess_code_page(broken, name)
    examples = listed((repr(word.decode(page, "replace")) for word in broken), most=3)
    warn(
        f"{name}: The file has text that is not UTF-8. It was read as {page}, giving {examples}. "
        "If that is wrong, name the right one with encoding= (--encoding)."
    )
    return encoding


def _sample_words(stream: IO[bytes]) -> tuple[list[bytes], list[bytes]]:
    """Distinct words that are not ASCII: those that are valid UTF-8, and those that are not."""
    sound: dict[bytes, None] = {}
    broken: dict[bytes, None] = {}
    while len(broken) < _MOST_SAMPLES and (chunk := stream.read(_CHUNK)):
        chunk += _rest_of_character(stream)
        if chunk.isascii() or (len(sound) >= _MOST_SAMPLES and _is_utf8(chunk)):
            continue
        for word in _WORD.findall(chunk):
            if not word.isascii():
                found = sound if _is_utf8(word) else broken
                if len(found) < _MOST_SAMPLES:
                    found[word if found is sound else word[:60]] = None
    return list(sound), list(broken)


def _rest_of_character(stream: IO[bytes]) -> bytes:
    ahead = stream.read(3)
    rest = ahead[: len(ahead) - len(ahead.lstrip(bytes(range(0x80, 0xC0))))]
    stream.seek(len(rest) - len(ahead), 1)
    return rest


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
