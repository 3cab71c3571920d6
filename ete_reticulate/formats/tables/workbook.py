"""Excel workbooks (.xlsx), through openpyxl."""

import warnings
from collections.abc import Iterator, Sequence
from typing import IO, Any

from ...model import limits
from ...model.errors import InputError
from ..text.sources import too_large
from .grid import Grid

_LAST_ROW = 1_048_576


def is_workbook(head: bytes) -> bool:
    """Whether the first bytes are those of a zip archive, as a workbook's are."""
    return head.startswith(b"PK\x03\x04")


def read_workbook(stream: IO[bytes], name: str) -> list[Grid]:
    """One grid for each visible sheet. Formulas give the values that were saved with them."""
    import openpyxl

    try:
        _check_archive(stream, name)
        with warnings.catch_warnings():
            # These are about styles and extensions that openpyxl would lose on saving.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return [
                Grid(f"{name}, sheet {sheet.title!r}" if len(sheets) > 1 else name).fill(
                    _rows(sheet)
                )
                for sheet in sheets
            ]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML layers raise.
        raise InputError(
            f"{name}: The workbook is damaged ({type(error).__name__}). "
            "Save it again as .xlsx or CSV."
        ) from error


def _check_archive(stream: IO[bytes], name: str) -> None:
    import zipfile

    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
    # zipfile gives no more bytes than a member states, so the stated sizes are a true bound.
    if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
        raise too_large(name, unpacked=True)
    if not any(m.filename.startswith("xl/") and m.filename.endswith(".xml") for m in members):
        raise InputError(
            f"{name}: The file is a zip archive but not an .xlsx workbook. "
            "Unpack it, or save it as .xlsx or CSV."
        )


def _rows(sheet: Any) -> Iterator[tuple[int, Sequence[object]]]:
    sheet.reset_dimensions()  # Many programs state a wrong size.
    for number, row in zip(
        range(1, _LAST_ROW + 1), sheet.iter_rows(values_only=True), strict=False
    ):
        end = len(row)
        while end and row[end - 1] is None:
            end -= 1
        yield number, row[:end]
