"""Run the examples of a Markdown page."""

import re
import shlex
import warnings

import matplotlib

import ete_reticulate as er
from tests.support.cli import run_cli


def blocks(markdown):
    """The language and the code of each Python or shell example."""
    return re.findall(r"^```(python|sh)\n(.*?)^```", markdown, re.M | re.S)


def commands(script):
    """The arguments of each call of ete-reticulate."""
    for command in re.split(r"\n|&&", script.replace("\\\n", " ")):
        words = shlex.split(command, comments=True)
        if words[:1] == ["ete-reticulate"]:
            yield words[1:]


def run_examples(markdown, name):
    """In the current folder. The Python examples share their variables, and may not warn."""
    matplotlib.use("Agg")
    variables = {}
    for language, code in blocks(markdown):
        if language == "python":
            with warnings.catch_warnings():
                warnings.simplefilter("error", er.InputWarning)
                exec(compile(code, name, "exec"), variables)
        for arguments in commands(code) if language == "sh" else ():
            run = run_cli(*arguments)
            assert run.status == 0, (arguments, run.err)
