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


def anchor(heading):
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def printed_lines(markdown):
    """For each shell example with a text block right below it, the lines of that block."""
    pairs = re.findall(r"^```sh\n([^`]*)```\n\n```text\n([^`]*)```", markdown, re.M)
    return {
        script: [line for line in text.splitlines() if line.strip() not in ("", "...")]
        for script, text in pairs
    }


def run_examples(markdown, name):
    """In the current folder. The Python examples share their variables, and may not warn."""
    matplotlib.use("Agg")
    variables, promised = {}, printed_lines(markdown)
    for language, code in blocks(markdown):
        if language == "python":
            with warnings.catch_warnings():
                warnings.simplefilter("error", er.InputWarning)
                exec(compile(code, name, "exec"), variables)
            continue
        said = []
        for arguments in commands(code):
            run = run_cli(*arguments)
            assert run.status == 0, (arguments, run.err)
            said += (run.out + run.err).splitlines()
        assert [line for line in promised.get(code, ()) if line not in said] == [], said
