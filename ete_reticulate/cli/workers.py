"""Run many calls on all cores, holding only a few of them in memory."""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from ..model.errors import InputError

_AHEAD_FOR_EACH_CORE = 4
_Result = TypeVar("_Result")


def in_parallel(
    function: Callable[..., _Result], tasks: Iterable[tuple[Any, ...]]
) -> Generator[_Result, None, None]:
    """The function's result for each tuple of arguments, in their order."""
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
    waiting = deque[Future[_Result]]()
    try:
        for task in tasks:
            waiting.append(pool.submit(function, *task))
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
