"""Tell BPP's files from each other."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO

from ....model.errors import InputError
from ...text.entries import Entry
from ...text.statements import Statement
from .control import SPECIES_AND_TREE, read_control_file
from .output import RESULT_HEADINGS, read_output

_RUN = re.compile(r"(?m)^Analysis started at:.*\nUsing BPP version")
_OUTPUT = re.compile(
    rf"(?m)^(?:Using BPP version|bpp v\d|COMPRESSED ALIGNMENTS|{'|'.join(RESULT_HEADINGS)})"
)
_RECIPE = re.compile(r"(?m)^[ \t]*+(?:hybridization|bidirection)[ \t][^\n,]++,[^\n]+ as ")


def looks_like_bpp(head: str) -> bool:
    return any(sign.search(head) for sign in (SPECIES_AND_TREE, _OUTPUT, _RECIPE))


def bpp_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    whole = Statement(stream.read(), source)
    if _OUTPUT.search(whole.text):
        starts = [0, *(run.start() for run in list(_RUN.finditer(whole.text))[1:])]
        for start, stop in zip(starts, [*starts[1:], None], strict=True):
            yield Entry(partial(read_output, whole.part(start, stop)))
    elif _RECIPE.search(whole.text):
        raise InputError(
            f"{source}: This is the input of bpp --msci-create. Run that, and open the network "
            "that it prints."
        )
    else:
        yield Entry(partial(read_control_file, whole))
