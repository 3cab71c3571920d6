"""Lay out every network of a file, on all cores, holding only a few in memory."""

import argparse
import multiprocessing
import os
import signal
import sys
import warnings
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from tqdm import tqdm

from ..api.layout import Layout, encoded, summary, utf8
from ..api.reading import read_entries
from ..api.sources import open_source
from ..formats.newick.writers import NEXUS_FOOT, NEXUS_HEAD, nexus_statement
from ..formats.text.entries import Entry
from ..formats.text.output import output_format, replacing, write_files
from ..formats.text.sources import display_name
from ..model.errors import InputError, counted
from ..model.network import Network
from .appearance import appearance_of
from .terminal import show, tell

LayOut = Callable[[Network, argparse.Namespace], Layout]
_AHEAD_FOR_EACH_CORE = 4
_MOST_REMARKS = 20
_HEAD_AND_FOOT = {"nwk": ("", ""), "nex": (NEXUS_HEAD, NEXUS_FOOT)}


@dataclass
class _Outcome:
    index: int
    result: str = ""
    error: str = ""
    remarks: list[str] = field(default_factory=list)
    contents: list[bytes] = field(default_factory=list)
    """One entry for each output."""


def run_all(arguments: argparse.Namespace, lay_out: LayOut) -> None:
    """Bad networks are reported and left out. If there are any, the run ends in an error."""
    if arguments.index is not None:
        raise InputError("--index picks one network, and --all takes every one. Give one of them.")
    formats = [output_format(path) for path in arguments.output]
    done, name = Counter[bool](), display_name(arguments.file)
    with ExitStack() as stack:
        outcomes = stack.enter_context(closing(_outcomes(arguments, lay_out, formats)))
        bar = stack.enter_context(_progress_bar(arguments))
        joint: dict[int, IO[bytes]] = {}
        told: set[str] = set()
        for outcome in outcomes:
            if not outcome.error:
                _store(outcome, arguments.output, formats, joint, stack)
            with bar.external_write_mode() if sys.stderr.isatty() else nullcontext():
                _report(outcome, told)
            done[bool(outcome.error)] += 1
            bar.update()
        for output, file in joint.items():
            file.write(utf8(_HEAD_AND_FOOT[formats[output]][1]))
    if done[True]:
        raise InputError(
            f"{name}: Left out {done[True]:,} of {counted(done.total(), 'network')}, for the "
            f"reasons above.{' The others are done.' if done[False] else ''}"
        )


def _progress_bar(arguments: argparse.Namespace) -> tqdm:
    # Standard input and pipes can be read only once.
    total = sum(1 for _ in _entries(arguments)) if Path(arguments.file).is_file() else None
    pause = 0.2 if sys.stderr.isatty() else 10
    return tqdm(total=total, unit=" networks", delay=1, mininterval=pause, maxinterval=pause)


def _store(
    outcome: _Outcome,
    paths: list[str],
    formats: list[str],
    joint: dict[int, IO[bytes]],
    stack: ExitStack,
) -> None:
    for output, (path, content) in enumerate(zip(map(Path, paths), outcome.contents, strict=True)):
        if formats[output] not in _HEAD_AND_FOOT:
            write_files([path.with_stem(f"{path.stem}-{outcome.index:04d}")], [content])
            continue
        if output not in joint:
            joint[output] = stack.enter_context(replacing(path))
            joint[output].write(utf8(_HEAD_AND_FOOT[formats[output]][0]))
        joint[output].write(content)


def _report(outcome: _Outcome, told: set[str]) -> None:
    for remark in outcome.remarks:
        if remark not in told and len(told) <= _MOST_REMARKS:
            told.add(remark)
            enough = "Further notes and warnings are left out. --index shows one network's."
            tell(remark if len(told) <= _MOST_REMARKS else enough)
    if outcome.error:
        tell(f"error: Network {outcome.index}: {outcome.error}")
    else:
        show(f"{outcome.index}\t{outcome.result}")


def _entries(arguments: argparse.Namespace) -> Iterator[Entry | InputError]:
    """A fault that ends the file early comes last, so that the networks before it are kept."""
    found = False
    try:
        for entry in read_entries(
            arguments.file, format=arguments.format, outgroup=arguments.outgroup
        ):
            found = True
            yield entry
    except InputError as error:
        if not found:
            raise
        yield error


def _outcomes(
    arguments: argparse.Namespace, lay_out: LayOut, formats: list[str]
) -> Generator[_Outcome, None, None]:
    """In the file's order."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(
        min(cores, 61),  # Windows can wait for no more.
        multiprocessing.get_context("spawn"),
        initializer=signal.signal,
        initargs=(signal.SIGINT, signal.SIG_IGN),
    )
    waiting = deque[Future[_Outcome]]()
    try:
        for index, entry in enumerate(_entries(arguments)):
            waiting.append(pool.submit(_work, index, entry, arguments, lay_out, formats))
            if len(waiting) > _AHEAD_FOR_EACH_CORE * cores:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenProcessPool:
        raise InputError(
            "A worker was killed, perhaps for want of memory. Draw one network with --index."
        ) from None
    finally:
        # After Ctrl-C the workers may be deep in a search.
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown()


def _work(
    index: int,
    entry: Entry | InputError,
    arguments: argparse.Namespace,
    lay_out: LayOut,
    formats: Iterable[str],
) -> _Outcome:
    if isinstance(entry, InputError):
        return _Outcome(index, error=str(entry))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            layout = lay_out(open_source(entry.load(), arguments.reticulations).network, arguments)
            contents = [
                utf8(nexus_statement(layout.network, index + 1))
                if format == "nex"
                else encoded(layout, [format], appearance_of(arguments))[0]
                for format in formats
            ]
        except InputError as error:
            return _Outcome(index, error=str(error))
    remarks = [*layout.notes, *(f"warning: {warning.message}" for warning in caught)]
    return _Outcome(index, summary(layout), remarks=remarks, contents=contents)
