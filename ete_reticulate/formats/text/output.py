"""Write files whole or not at all."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from ...model.errors import InputError

Destination = str | os.PathLike[str]
SUFFIXES = ("svg", "pdf", "png", "html", "json", "nwk", "nex", "csv", "tsv")
_SAME_AS = {"htm": "html", "newick": "nwk", "enewick": "nwk", "tre": "nwk", "nexus": "nex"}


def output_format(path: Destination) -> str:
    """The format that a path asks for. Also checks what can be checked before any work is done."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Cannot write to a {type(path).__name__}. Give a path such as 'a.svg'.")
    target = Path(path)
    suffix = target.suffix.lower().removeprefix(".")
    suffix = _SAME_AS.get(suffix, suffix)
    if suffix not in SUFFIXES:
        endings = ", ".join(f".{known}" for known in SUFFIXES)
        raise InputError(f"{path}: The suffix picks the format. End the name in one of: {endings}.")
    with _explained(path):
        if target.is_dir():
            raise InputError(f"{path}: This is a folder. Name a file.")
        if not target.parent.is_dir():
            raise InputError(f"{path}: There is no folder {target.parent}. Make it first.")
    return suffix


def write_files(paths: Sequence[Destination], contents: Sequence[bytes]) -> None:
    """No file is replaced before all are written."""
    with ExitStack() as stack:
        for path, content in zip(paths, contents, strict=True):
            file = stack.enter_context(replacing(path))
            file.write(content)
            file.flush()


@contextmanager
def replacing(path: Destination) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` when the block ends well, and else leaves no trace."""
    with _explained(path):
        target = Path(path).resolve()
        draft = target.with_name(f".{os.urandom(6).hex()}.part")
        try:
            with draft.open("xb") as file:
                yield file
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: Destination) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: Cannot write this file: {error.strerror or error}. Choose another place."
        ) from None
