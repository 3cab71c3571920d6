"""Whatever happens to a file, a reader gives a result or an InputError."""

import gzip
import io
import json
import random
import zipfile

import numpy as np
import pytest

from ete_reticulate.api.reading import parse
from ete_reticulate.formats.programs.auspice import read_auspice
from ete_reticulate.formats.records.event_table import read_events
from ete_reticulate.formats.records.graph_tables import read_graph_table
from ete_reticulate.formats.records.metadata import with_metadata
from ete_reticulate.formats.text.sources import read_text
from ete_reticulate.model.errors import InputError, InputWarning
from tests.support.tables import file, workbook

pytestmark = pytest.mark.filterwarnings("error", f"ignore::{InputWarning.__module__}.InputWarning")

ROUNDS = 400
TREE = parse("((A:1,B:2)x:1,(C:3,D:4)y:1)r;")
CASES = (
    "id,infector,onset,report,ward\nA,,2016-01-30,3/2/16,x\nB,A,2016-02-XX,,y\nC,A;B,NA,14/2/16,x\n"
)
METADATA = "Title\n\nstrain;date;titre\nA;2012.5;1,5\nB;2013-07-02;NA\nC;2014;2\nD;2015-XX-XX;3\n"
PIECES = [
    *",;\t|\"'\n\r #()[]{}:.-/%\\\0\ufeff²é٣",
    *("NA", "null", "true", "A", "x", "0", "-1", "1e308", "-1e308", "1e999", "NaN", "9" * 400),
    *(
        "2016-13-45",
        "01/02/2016",
        "0000",
        "\\ud800",
        "[]",
        "{}",
        "from",
        "to",
        "date",
        "sep=",
        "\n\n",
    ),
]


def _tip(name):
    values = {"div": 0.5, "num_date": {"value": 2016.5}, "region": {"value": "Asia"}}
    return {"name": name, "node_attrs": values, "branch_attrs": {"labels": {"clade": "a"}}}


def _cases(source):
    return with_metadata(read_graph_table(source))


def _metadata(source):
    return with_metadata(TREE, source)


READERS = {
    "cases": (_cases, CASES),
    "numbered days": (_cases, "infector infectee day prob\n1 2 3 0.5\n2 3 5.5 1\n1 3 4 0.2\n"),
    "edges": (_cases, "from,to,type,weight\nR,a,edge,1\nR,h,admix,.3\na,h,admix,.7\na,A,edge,2\n"),
    "bare edges": (_cases, "R,a\nR,h\na,h\na,A\nh,B\n"),
    "line list": (
        lambda source: with_metadata(read_graph_table(file("from,to\nA,B\nB,C\n")), source),
        METADATA,
    ),
    "metadata": (_metadata, METADATA),
    "named dates": (lambda source: with_metadata(TREE, source, date="date"), METADATA),
    "node data": (
        _metadata,
        json.dumps({"nodes": {name: {"numdate": 2016.5, "muts": ["A1T"]} for name in TREE.names}}),
    ),
    "events": (
        lambda source: read_events(source, TREE),
        'donor,recipient,gamma,age,label\nA,"(C,D)",30%,0.5,x\nB,C+D,0.1,,\n',
    ),
    "events as JSON": (read_events, '[{"from": ["A", "B"], "to": "C", "date": "2016-03-XX"}]'),
    "auspice": (
        lambda source: read_auspice(read_text(source), "in"),
        json.dumps({"meta": {}, "tree": _tip("r") | {"children": [_tip("A"), _tip("B")]}}),
    ),
    "dates in names": (
        lambda source: parse(read_text(source)),
        "((A|2012-07-01:1,B|2013.5:2):1,C|01/07/2014:4[&date=2014.5],D_2015:5);",
    ),
}


def mangled(rng, data):
    for _ in range(rng.choice((1, 1, 2, 4))):
        start = rng.randrange(len(data) + 1)
        stop = start + rng.choice((0, 0, 1, 1, 3, 10, 1000))
        other = rng.randrange(len(data) + 1)
        piece = rng.choice(PIECES).encode()
        new = rng.choice((b"", piece, piece, piece, data[other : other + 12], rng.randbytes(1)))
        data = data[:start] + new + data[stop:]
    return data


def outcomes(reader, inputs):
    """Which of "read" and "refused" occurred."""
    seen = set()
    for data in inputs:
        try:
            result = reader(file(data))
        except InputError:
            seen.add("refused")
        except Exception as error:
            raise AssertionError(data) from error
        else:
            seen.add("read")
            assert not np.isinf(getattr(result, "date", 0)).any(), data
    return seen


@pytest.mark.parametrize("kind", READERS)
def test_mangled_text(kind):
    (reader, text), rng = READERS[kind], random.Random(kind)
    reader(file(text))
    inputs = (mangled(rng, text.encode()) for _ in range(ROUNDS))
    assert outcomes(reader, inputs) == {"read", "refused"}


@pytest.mark.parametrize(
    "data", [gzip.compress(CASES.encode(), mtime=0), CASES.encode("utf-16")], ids=["gzip", "UTF-16"]
)
def test_mangled_bytes(data):
    rng = random.Random(1)
    assert outcomes(_cases, (mangled(rng, data) for _ in range(ROUNDS))) == {"read", "refused"}


def test_mangled_workbooks():
    rng = random.Random(1)
    book = workbook([line.split(",") for line in CASES.splitlines()])

    def with_mangled_sheet():
        out = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(out, "w") as new:
            for name in old.namelist():
                data = old.read(name)
                new.writestr(name, mangled(rng, data) if "sheet1" in name else data)
        return out.getvalue()

    inputs = [with_mangled_sheet() for _ in range(ROUNDS // 8)]
    inputs += [mangled(rng, book) for _ in range(ROUNDS // 8)]
    assert outcomes(_cases, inputs) == {"read", "refused"}


@pytest.mark.parametrize("unit", ["1", "(", '"', " ", "1,", "[", "a|", "é", "1 ", "#", "1/", ":1"])
def test_a_long_run_of_one_thing_does_not_hang(unit):
    run = unit * (60_000 // len(unit))
    for reader, text in (READERS["cases"], READERS["events"], READERS["metadata"]):
        header, _, rows = text.partition("\n")
        assert outcomes(reader, [run, f"{header}\n{run}\n{rows}", f"{text[:-1]}{run}x\n"])
