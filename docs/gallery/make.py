"""Draw the manual's pictures again: python docs/gallery/make.py [FOLDER].

Most come from the commands on the PAGES, so that a picture is what its command gives.
"""

import contextlib
import io
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from ete3 import TextFace, Tree
from matplotlib.figure import Figure
from playwright.sync_api import sync_playwright

import ete_reticulate as er
from ete_reticulate.cli.main import main as run_command

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "examples" / "data"
DOCS = ROOT / "docs"
PAGES = [DOCS / "gallery.md", DOCS / "which-style.md", *sorted(DOCS.glob("tutorials/*.md"))]


def commands(page=PAGES[0]):
    """The arguments of each command whose picture the page shows. That is its first output."""
    text = page.read_text(encoding="utf-8").replace("\\\n", " ")
    every = map(shlex.split, re.findall(r"^ete-reticulate (.*)", text, re.MULTILINE))
    return [words for words in every if f"gallery/{words[words.index('-o') + 1]})" in text]


def draw_svgs(folder):
    for arguments in (words for page in PAGES for words in commands(page)):
        at = arguments.index("-o") + 1
        said = io.StringIO()
        with (
            contextlib.chdir(ROOT),
            contextlib.redirect_stdout(said),
            contextlib.redirect_stderr(said),
        ):
            status = run_command([*arguments[:at], str(folder / arguments[at])])
        if status:
            raise RuntimeError(f"{shlex.join(arguments)}: {said.getvalue()}")
    marked = er.classify(DATA / "reassortment.nex").evidence("tip_planar").marked_network()
    er.layout_planar(marked).save(folder / "evidence.svg")


def before_and_after(path):
    network = er.read(DATA / "hybrids.nwk")
    layouts = {
        "As written": er.layout_network(network, keep=[tuple(network.leaf_names)]),
        "Untangled": er.layout_network(network, style="free"),
    }
    figure = Figure(figsize=(9, 4.1), layout="constrained")
    for ax, (title, layout) in zip(figure.subplots(1, 2), layouts.items(), strict=True):
        layout.plot(ax)
        ax.set_title(f"{title}: {layout.crossings} crossings", loc="left")
    figure.savefig(path, dpi=150)


def shaded_ete_tree():
    tree = Tree((DATA / "species.nwk").read_text().splitlines()[-1])
    tree.get_common_ancestor("Zeta", "Theta").img_style["bgcolor"] = "#fdf3d8"
    return tree, er.reorder(tree, reticulations=DATA / "events.csv")


def through_ete(path):
    tree, layout = shaded_ete_tree()
    for leaf in tree:
        leaf.add_face(TextFace(f" n = {len(leaf.name)}", fgcolor="gray"), 0, position="aligned")
    tree.render(str(path), tree_style=layout.tree_style(), w=1100)


def through_ete_in_a_circle(path):
    tree, layout = shaded_ete_tree()
    style = layout.tree_style()
    style.mode, style.arc_start, style.arc_span = "c", -180, 180
    tree.render(str(path), tree_style=style, w=1100)


def in_the_viewer(path):
    layout = er.layout_columns(DATA / "outbreak.nex", "region")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        layout.save(html := Path(folder) / "outbreak.html")
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-gpu"]
        )
        page = browser.new_page(viewport={"width": 1000, "height": 620})
        page.goto(html.as_uri())
        page.fill("#search", layout.leaf_order[8])
        page.locator("#tooltip").wait_for()
        page.screenshot(path=path)


def draw_pngs(folder):
    before_and_after(folder / "before-and-after.png")
    through_ete(folder / "ete.png")
    through_ete_in_a_circle(folder / "ete-circle.png")
    in_the_viewer(folder / "viewer.png")


if __name__ == "__main__":
    chosen = Path(sys.argv[1] if sys.argv[1:] else DOCS / "gallery").resolve()
    draw_svgs(chosen)
    draw_pngs(chosen)
