"""MkDocs hooks that bring the pages outside docs/ into the site, so that each is written once."""

import posixpath
import re
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parents[2]
OUTSIDE = {
    "README.md": "index.md",
    "CONTRIBUTING.md": "contributing.md",
    "examples/data/README.md": "example-data.md",
}
"""Each page's path in the repository, and in the site."""


def on_files(files, config):
    for path, name in OUTSIDE.items():
        files.append(File.generated(config, name, abs_src_path=str(ROOT / path)))
    return files


def on_page_markdown(markdown, page, **_):
    """Links are written for the repository. Point them at the same pages in the site."""
    in_repository = Path(page.file.abs_src_path).relative_to(ROOT).parent.as_posix()
    in_site = posixpath.dirname(page.file.src_uri) or "."

    def relinked(link):
        target = posixpath.normpath(posixpath.join(in_repository, link[0]))
        return posixpath.relpath(OUTSIDE.get(target, target.removeprefix("docs/")), in_site)

    return re.sub(r"(?<=\]\()[\w./-]+\.(?:md|svg|png)(?=[)#])", relinked, markdown)


def on_page_content(html, **_):
    """GitHub needs a backslash before a bar in a table's code. Here that would be shown."""
    return re.sub(r"<td>.*?</td>", lambda cell: cell[0].replace("\\|", "|"), html)
