"""Whatever the text, a reader gives a network or an InputError."""

import io
import random
import re
from collections import Counter
from contextlib import suppress

import pytest

from ete_reticulate.api.reading import parse, read, read_entries
from ete_reticulate.formats.detect import FORMATS
from ete_reticulate.formats.newick.writers import write_newick
from ete_reticulate.model.errors import InputError
from tests.support import samples

pytestmark = pytest.mark.filterwarnings("ignore::ete_reticulate.model.errors.InputWarning")

ROUNDS = 200
NEWICK = "[&R] ((A[&s={0, 1},t=\"x]\"]:1,('b c':.5)x#H1:1:9:0.7):1,(x#H1[&&NHX:a=b]:2,C:1e-2));\n"
SEEDS = {
    "newick": NEWICK + "name (A,(B)##1,#1);",
    "nexus": "#NEXUS\nbegin taxa; taxlabels A B; end;\nbegin trees;\ntranslate 1 A,\n2 'B';\n"
    f"tree * t = (1,2);\ntree 'u' [&p=1] = {NEWICK}end;",
    "snaq": f"{NEWICK.strip()} -Ploglik = 1.5\n Dendroscope: (A,B);\n (A,B);, with -loglik 2\n",
    "phylonet": "1;-2.5;0.0;(A,B);\n-3.1: (A,B); : [0.1](A,B);\n"
    f"Rank = 0; Size = 3; MAP = -3.6:(A,B);\nInferred Network #1:\n{NEWICK}",
    "treemix": samples.TREEOUT,
    "qpgraph": samples.QPGRAPH,
    "qpgraph output": samples.QPGRAPH_FITTED,
    "dot": samples.DOT,
    "ale": samples.ALE_UNDATED,
    "ale dated": samples.ALE_DATED,
    "recphyloxml": samples.RECPHYLOXML,
    "phyloxml": samples.PHYLOXML,
    "nexml": samples.NEXML,
    "auspice": '{"tree": {"name": "R", "node_attrs": {"div": 0}, "children": [{"name": "A"}]}}',
    "edges": "from,to,type,weight\nR,A,edge,1\nR,B,edge,2\nA,X,admix,0.3\nB,X,admix,0.7\n",
    "contacts": "id,infector,onset\nA,,2020-01-01\nB,A,2020-01-05\nC,A,2020-02-01\n",
}
SPLINTERS = [*"()[]{},:;'\"#&=<>\n\t -0é\0", "#H1", "nan", "1e999", "-1", "NA", "[&", "\ud800", "²"]


def mangled(text, rng):
    for _ in range(rng.randint(1, 3)):
        # Whole words and lines get further into a reader than single characters do.
        parts = re.findall(rng.choice([r"(?s).", r"[\w.]+|\W", r".*\n|.+"]), text) or [""]
        here, there = rng.randrange(len(parts)), rng.randrange(len(parts))
        match rng.randrange(6):
            case 0:
                del parts[here]
            case 1:
                parts.insert(here, rng.choice(SPLINTERS))
            case 2:
                parts[here] = rng.choice(SPLINTERS)
            case 3:
                parts[here] = parts[there]
            case 4:
                parts.insert(here, parts[there])
            case _:
                del parts[here : here + rng.choice([3, len(parts)])]
        text = "".join(parts)
    return text


def outcome(source, **options):
    try:
        network = read(source, **options)
    except InputError:
        return "refused"
    assert len(parse(write_newick(network), format="newick").edges) == len(network.edges)
    return "read"


@pytest.mark.parametrize("kind", SEEDS)
def test_mangled_text(kind):
    rng, outcomes = random.Random(kind), Counter()
    for _ in range(ROUNDS):
        options = {
            "format": rng.choice([None, None, kind.split()[0], rng.choice(FORMATS)]),
            "index": rng.choice([None, None, -1]),
            "outgroup": rng.choice([None, None, None, "A", "A,C"]),
        }
        outcomes[outcome(io.StringIO(mangled(SEEDS[kind], rng)), **options)] += 1
    assert outcomes["read"] and outcomes["refused"]


def test_mangled_treemix_tables(tmp_path):
    rng, outcomes = random.Random(1), Counter()
    texts = {"edges": samples.TREEMIX_EDGES, "vertices": samples.TREEMIX_VERTICES}
    for _ in range(ROUNDS):
        damaged = rng.choice(list(texts))
        for kind, text in texts.items():
            content = mangled(text, rng) if kind == damaged else text
            (tmp_path / f"run.{kind}").write_bytes(content.encode(errors="replace"))
        outcomes[outcome(tmp_path / f"run.{rng.choice(list(texts))}")] += 1
    assert outcomes["read"] and outcomes["refused"]


@pytest.mark.parametrize("head", ["", "(A[&a=", "#NEXUS\nbegin trees;tree t=(", "Overall MAP\n("])
def test_long_runs_do_not_hang(head):
    """Each would take minutes if some pattern or rescan were quadratic."""
    for unit in [*"([{'\" \n:#;)", "[]", "='", "a ", "1", "\n("]:
        with suppress(InputError):
            entry = next(read_entries(io.StringIO(head + unit * 30_000 + "]);")))
            assert len(entry.load()) >= 1
