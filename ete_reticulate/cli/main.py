"""The `ete-reticulate` command."""

import argparse
import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import NoReturn

from .. import __version__
from ..model.errors import InputError, InputWarning
from .overwriting import find_file, protect_inputs
from .terminal import BAD_INPUT, INTERRUPTED, tell

_COMMANDS = ("draw", "columns", "dagmap", "classify")
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class _CommandParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    if argv is None:
        _tune_the_process()
    words = sys.argv[1:] if argv is None else list(argv)
    named = [word for word in words[:1] if word in _COMMANDS]
    with warnings.catch_warnings():
        warnings.simplefilter("default", InputWarning)
        warnings.showwarning = lambda message, *_, **__: tell(f"warning: {message}")
        try:
            arguments = command_parser(named or _COMMANDS).parse_args(words)
            find_file(arguments)
            protect_inputs(arguments)
            _module_of(arguments.command).run(arguments)
            sys.stdout.flush()
        except InputError as error:
            tell(f"error: {error}")
            return BAD_INPUT
        except MemoryError:
            tell("error: Out of memory. Use a smaller input, or a machine with more memory.")
            return BAD_INPUT
        except KeyboardInterrupt:
            tell("Interrupted.")
            return INTERRUPTED
        except BrokenPipeError:
            # The reader has left, as `head` does. Python would complain again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _tune_the_process() -> None:
    """Most runs are so short that starting and stopping Python and numpy is half of their time."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # No matrix here is large enough to share.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # Or Python searches every object for cycles once more.


def _module_of(command: str) -> ModuleType:
    return import_module(f".{command}", __package__)


def command_parser(names: Sequence[str] = _COMMANDS) -> argparse.ArgumentParser:
    parser = _CommandParser(
        prog="ete-reticulate",
        description="Draw evolution that is not a tree, with the fewest crossings.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in names:
        module = _module_of(name)
        purpose = (module.__doc__ or "").strip()
        # No abbreviations: a new option would break a script that relies on one.
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        module.add_arguments(command)
    return parser
