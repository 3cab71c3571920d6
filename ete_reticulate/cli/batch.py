"""Work on every network of a file, and gather the results in its order."""

import argparse
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO

from tqdm import tqdm

from ..api.layout import Layout, encoded, summary, utf8
from ..api.networks import notes_among_many
from ..formats.newick.writers import NEXUS_FOOT, NEXUS_HEAD, nexus_statement
from ..formats.text.entries import Entry
from ..formats.text.output import output_format, replacing, write_files
from ..formats.text.sources import display_name
from ..formats.text.table_text import SEPARATORS, table_text
from ..model.errors import InputError, counted
from ..model.network import Network
from .appearance import appearance_of
from .inputs import completed, input_entries
from .overwriting import same_file
from .terminal import show, tell
from .workers import in_parallel

_MOST_REMARKS = 20


@dataclass(frozen=True)
class Content:
    """One network's share of an output."""

    body: bytes
    frame: tuple[bytes, bytes] | None = None
    """What a file for all networks starts and ends with. None if each gets its own file."""


@dataclass(frozen=True)
class Outcome:
    index: int
    result: str = ""
    error: str = ""
    remarks: Sequence[str] = ()
    contents: Sequence[Content] = ()
    """One entry for each output."""
    counts: dict[tuple[str, str], int] = field(default_factory=dict)
    """The transmissions between each pair of values."""


LayOut = Callable[[Network, argparse.Namespace], Layout]
Work = Callable[[int, Network, argparse.Namespace], Outcome]
"""Runs in another process, so it must be a module's function, or a partial of one."""


def run_all(arguments: argparse.Namespace, lay_out: LayOut) -> None:
    """Bad networks are reported and left out. If there are any, the run ends in an error."""
    run_batch(arguments, partial(_draw, lay_out), "network")


def run_batch(
    arguments: argparse.Namespace,
    work: Work,
    noun: str,
    *,
    skip: int = 0,
    receive: Callable[[Outcome], Outcome] = lambda outcome: outcome,
) -> None:
    """Work on all entries but the first `skip`. `receive` sees each outcome, and may change it."""
    if arguments.index is not None:
        raise InputError(f"--index picks one {noun}, and --all takes every one. Give one of them.")
    for path in arguments.output:
        output_format(path)
    done, failed, told = 0, 0, set[str]()
    tasks = (
        (work, *task, arguments) for task in islice(enumerate(_entries(arguments)), skip, None)
    )
    with ExitStack() as stack:
        outcomes = stack.enter_context(closing(in_parallel(_outcome, tasks)))
        bar = stack.enter_context(_progress_bar(arguments, noun, skip))
        joint: dict[int, tuple[IO[bytes], bytes]] = {}
        for outcome in map(receive, outcomes):
            if not outcome.error:
                _store(outcome, arguments.output, joint, stack)
            with bar.external_write_mode() if sys.stderr.isatty() else nullcontext():
                _report(outcome, noun, told)
            done, failed = done + 1, failed + bool(outcome.error)
            bar.update()
        for file, foot in joint.values():
            file.write(foot)
        left_out = (
            f"{display_name(arguments.file)}: Left out {failed:,} of {counted(done, noun)}, "
            "for the reasons above."
        )
        if failed and any(same_file(arguments.output[output], arguments.file) for output in joint):
            raise InputError(
                f"{left_out} So that they are not lost, the file is left as it was. "
                "Give the output another name."
            )
    if failed:
        raise InputError(left_out + " The others are done." * (failed < done))


def count_entries(arguments: argparse.Namespace) -> int | None:
    """None for standard input and pipes, which can be read only once."""
    return sum(1 for _ in _entries(arguments)) if Path(arguments.file).is_file() else None


def layout_contents(
    layout: Layout, index: int, noun: str, arguments: argparse.Namespace
) -> list[Content]:
    contents = []
    for format in map(output_format, arguments.output):
        if format in SEPARATORS:
            contents.append(table_content(*layout._table(), index, noun, format))
        elif format == "nex":
            frame = utf8(NEXUS_HEAD), utf8(NEXUS_FOOT)
            contents.append(Content(utf8(nexus_statement(layout.network, index + 1)), frame))
        else:
            (body,) = encoded(layout, [format], appearance_of(arguments))
            contents.append(Content(body, (b"", b"") if format == "nwk" else None))
    return contents


def table_content(
    titles: Sequence[str], rows: Iterable[Sequence[object]], index: int, noun: str, format: str
) -> Content:
    """The rows, after a column that says which network they are from."""
    head = table_text((noun, *titles), (), format)
    whole = table_text((noun, *titles), ((index, *row) for row in rows), format)
    return Content(utf8(whole.removeprefix(head)), (utf8(head), b""))


def _draw(lay_out: LayOut, index: int, network: Network, arguments: argparse.Namespace) -> Outcome:
    layout = lay_out(network, arguments)
    contents = layout_contents(layout, index, "network", arguments)
    return Outcome(index, summary(layout), remarks=notes_among_many(layout), contents=contents)


def _outcome(
    work: Work, index: int, entry: Entry | InputError, arguments: argparse.Namespace
) -> Outcome:
    if isinstance(entry, InputError):
        return Outcome(index, error=str(entry))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            outcome = work(index, completed(entry.load(), arguments), arguments)
        except InputError as error:
            return Outcome(index, error=str(error))
    said = [f"warning: {warning.message}" for warning in caught]
    return replace(outcome, remarks=[*outcome.remarks, *said])


def _progress_bar(arguments: argparse.Namespace, noun: str, skip: int) -> tqdm:
    count = count_entries(arguments)
    total, pause = None if count is None else count - skip, 0.2 if sys.stderr.isatty() else 10
    return tqdm(total=total, unit=f" {noun}s", delay=1, mininterval=pause, maxinterval=pause)


def _store(
    outcome: Outcome, paths: list[str], joint: dict[int, tuple[IO[bytes], bytes]], stack: ExitStack
) -> None:
    """`joint` has the open file and its last bytes, for each output that holds all networks."""
    for output, (path, content) in enumerate(zip(map(Path, paths), outcome.contents, strict=True)):
        if content.frame is None:
            write_files([path.with_stem(f"{path.stem}-{outcome.index:04d}")], [content.body])
            continue
        if output not in joint:
            head, foot = content.frame
            joint[output] = stack.enter_context(replacing(path)), foot
            joint[output][0].write(head)
        joint[output][0].write(content.body)


def _report(outcome: Outcome, noun: str, told: set[str]) -> None:
    for remark in outcome.remarks:
        if remark not in told and len(told) <= _MOST_REMARKS:
            told.add(remark)
            enough = f"Further notes and warnings are left out. --index shows one {noun}'s."
            tell(remark if len(told) <= _MOST_REMARKS else enough)
    if outcome.error:
        tell(f"error: {noun.capitalize()} {outcome.index}: {outcome.error}")
    elif outcome.result:
        show(f"{outcome.index}\t{outcome.result}")


def _entries(arguments: argparse.Namespace) -> Iterator[Entry | InputError]:
    """A fault that ends the file early comes last, so that the networks before it are kept."""
    found = False
    try:
        for entry in input_entries(arguments):
            found = True
            yield entry
    except InputError as error:
        if not found:
            raise
        yield error
