"""Run the command line inside the test's own process."""

import contextlib
import io
from dataclasses import dataclass

from ete_reticulate.cli.main import command_parser, main


@dataclass
class Run:
    status: int
    out: str
    err: str


def run_cli(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    return Run(status, out.getvalue(), err.getvalue())


def flags():
    """For each subcommand, argparse's action for each flag and for the positional `file`."""
    commands = command_parser()._subparsers._group_actions[0].choices
    return {
        name: {flag: act for act in parser._actions for flag in act.option_strings or [act.dest]}
        for name, parser in commands.items()
    }
