"""The one way in for every file: unpack it, hold it to the size limits, and decode it."""

import io
import os
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, TextIO, cast

from ...model import limits
from ...model.errors import InputError
from .encodings import STRAY_BYTES, find_encoding

TextSource = str | os.PathLike[str] | IO[bytes] | IO[str]
"""A path, "-" for standard input, or an open file."""

_CHUNK = 1 << 20
_SPOOL_IN_MEMORY = 16 << 20
_DEFLATE_BEST_RATIO = 1032
_GZIP, _XZ, _ZSTD, _ZIP = b"\x1f\x8b", b"\xfd7zXZ\0", b"\x28\xb5\x2f\xfd", b"PK\x03\x04"


def is_text_source(source: object) -> bool:
    return isinstance(source, str | os.PathLike | io.IOBase) or hasattr(type(source), "read")


def is_frame(source: object) -> bool:
    """A pandas or polars DataFrame, known without importing either."""
    kind = type(source)
    return hasattr(kind, "itertuples") or hasattr(kind, "iter_rows")


def display_name(source: TextSource) -> str:
    """What messages call the source."""
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) and name else "the input"


def read_text(source: TextSource) -> str:
    with open_text(source) as stream:
        return stream.read()


@contextmanager
def open_text(source: TextSource) -> Iterator[TextIO]:
    """The source as seekable text, without a byte-order mark. Every line ends in a line feed."""
    with open_bytes(source) as stream:
        yield as_text(stream, display_name(source))


def as_text(stream: IO[bytes], name: str) -> TextIO:
    """Decode what `open_bytes` gave, from its start. The result takes the stream over."""
    encoding = find_encoding(stream, name)
    errors = STRAY_BYTES if encoding == "utf-8-sig" else "replace"
    return io.TextIOWrapper(cast(io.BufferedReader, stream), encoding=encoding, errors=errors)


@contextmanager
def open_bytes(source: TextSource) -> Iterator[IO[bytes]]:
    """The source's unpacked bytes, seekable. A caller's own file is left open.

    Damage and excess size are found here, before a reader has put anything in memory.
    """
    name = display_name(source)
    with ExitStack() as stack:
        try:
            stream = _unpacked(_seekable(source, name, stack), name, stack)
        except OSError as error:
            raise InputError(f"{name}: {_explain(error, source)}") from None
        yield stream


def too_large(name: str, *, unpacked: bool) -> InputError:
    limit = limits.MAX_UNPACKED_BYTES if unpacked else limits.MAX_INPUT_BYTES
    return InputError(
        f"{name}: The file {'unpacks to' if unpacked else 'holds'} more than the limit of "
        f"{limit / 2**20:,.0f} MiB. Cut it down to the trees or rows that you need."
    )


def _explain(error: OSError, source: TextSource) -> str:
    if isinstance(source, str) and source.lstrip().startswith(("(", "#NEXUS")):
        return "This is a tree, where a file name is expected. Read text with parse()."
    if isinstance(error, FileNotFoundError):
        return "There is no such file. Check the path."
    if isinstance(error, IsADirectoryError):
        return "This is a folder. Name a file in it."
    return f"The file cannot be read: {error.strerror or error}."


def _seekable(source: TextSource, name: str, stack: ExitStack) -> IO[bytes]:
    if not is_text_source(source):
        raise InputError(f"Expected a path or an open file, but got a {type(source).__name__}.")
    if source == "-":
        return _spooled(getattr(sys.stdin, "buffer", sys.stdin), name, stack)
    if not isinstance(source, str | os.PathLike):
        return _spooled(source, name, stack)
    try:
        file = stack.enter_context(Path(os.path.expanduser(source)).open("rb"))  # noqa: PTH111, SIM115
    except ValueError:
        raise InputError(f"{name!r} is not a possible file name.") from None
    status = os.fstat(file.fileno())
    if not stat.S_ISREG(status.st_mode):
        return _spooled(file, name, stack)
    if status.st_size > limits.MAX_INPUT_BYTES:
        raise too_large(name, unpacked=False)
    return file


def _spooled(source: IO[Any], name: str, stack: ExitStack) -> IO[bytes]:
    """A copy that can be read twice, as a pipe cannot. A large one goes to disk."""
    import tempfile

    copy = stack.enter_context(tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY))  # noqa: SIM115
    while chunk := _next_chunk(source, name):
        if isinstance(chunk, str):
            # The mark keeps a stated encoding from being applied to text that is decoded already.
            is_first = not copy.tell() and not chunk.startswith("\ufeff")
            chunk = chunk.encode("utf-8-sig" if is_first else "utf-8", "replace")
        if copy.tell() + len(chunk) > limits.MAX_INPUT_BYTES:
            raise too_large(name, unpacked=False)
        copy.write(chunk)
    copy.seek(0)
    return copy


def _next_chunk(source: IO[Any], name: str) -> Any:
    try:
        return source.read(_CHUNK)
    except UnicodeError:
        raise InputError(
            f"{name}: The file is not in the encoding that it was opened with. "
            "Pass its path, or open it in binary mode."
        ) from None
    except (ValueError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: The file cannot be read: {error}.") from None


def _unpacked(stream: IO[bytes], name: str, stack: ExitStack) -> IO[bytes]:
    head = stream.read(10)
    stream.seek(0)
    if head.startswith(_ZSTD):
        raise InputError(f"{name}: The file is packed with Zstandard. Unpack it with `zstd -d`.")
    if head.startswith(_ZIP) and name.endswith(".tsz"):
        raise InputError(f"{name}: This tree sequence is packed with tszip. Run `tsunzip` on it.")
    is_bzip2 = head.startswith(b"BZh") and head.endswith(b"1AY&SY")
    if not is_bzip2 and not head.startswith((_GZIP, _XZ)):
        return stream
    import bz2
    import gzip
    import lzma

    if head.startswith(_GZIP):
        _check_stated_size(stream, name)
    unpacker = gzip if head.startswith(_GZIP) else bz2 if is_bzip2 else lzma
    unpacked: IO[bytes] = stack.enter_context(unpacker.open(stream))
    try:
        while unpacked.read(_CHUNK):
            if unpacked.tell() > limits.MAX_UNPACKED_BYTES:
                raise too_large(name, unpacked=True)
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        raise InputError(
            f"{name}: The packed file is damaged or cut short. Copy or download it again."
        ) from None
    unpacked.seek(0)
    return unpacked


def _check_stated_size(stream: IO[bytes], name: str) -> None:
    """Refuse without unpacking, if the size in a gzip file's last bytes is already too much."""
    packed = stream.seek(0, os.SEEK_END)
    stream.seek(max(0, packed - 4))
    stated = int.from_bytes(stream.read(4), "little")
    stream.seek(0)
    if limits.MAX_UNPACKED_BYTES < stated <= packed * _DEFLATE_BEST_RATIO:
        # A file that was cut short ends in arbitrary bytes, and is of no use either.
        raise InputError(
            f"{too_large(name, unpacked=True)} If it cannot be that large, it is cut short."
        )
