import bz2
import gzip
import io
import lzma
import os
import struct
import subprocess
import sys
import zipfile
import zlib

import pytest

from ete_reticulate.api.reading import read
from ete_reticulate.formats.tables.sources import read_grids
from ete_reticulate.formats.text.sources import read_text
from ete_reticulate.model import limits
from ete_reticulate.model.errors import InputError, InputWarning
from tests.support.tables import file

MIB = 1 << 20


@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("São Paulo,Guéckédou,Côte d’Ivoire,37 °C", "cp1252"),
        ("Łódź,Gdańsk,Białystok", "cp1250"),
        ("São Paulo,Guéckédou", "mac_roman"),
        ("Москва,Казань", "cp1251"),
        ("Αθήνα,Πάτρα", "cp1253"),
        ("東京,大阪", "cp932"),
        ("서울,부산", "cp949"),
        ("北京,武汉", "gb18030"),
        ("重庆,河南", "gb18030"),
        *((words, "cp1251") for words in ("Казань", "Пермь,Сочи", "МОСКВА,ОМСК")),
        *((words, "gb18030") for words in ("武汉", "北京,安徽", "深圳,医院")),
        ("Πάτρα,Βόλος", "cp1253"),
    ],
)
def test_a_code_page_is_found_and_the_guess_is_told(words, page):
    with pytest.warns(InputWarning, match=f"read as {page}"):
        assert read_text(file(f"id,place\n{words}\n".encode(page))) == f"id,place\n{words}\n"


def test_a_stray_byte_does_not_spoil_the_rest():
    with pytest.warns(InputWarning, match="Genève"):
        assert read_text(file("Łódź,東京,".encode() + b"Gen\xe8ve")) == "Łódź,東京,Genève"


def test_an_accent_far_into_the_file_decides_too():
    with pytest.warns(InputWarning):
        assert read_text(file(b"a,b\n" * MIB + b"caf\xe9")).endswith("café")


@pytest.mark.filterwarnings("error")
def test_a_character_across_two_chunks_is_whole():
    text = "a" * (MIB - 1) + "東京"
    assert read_text(file(text)) == text


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_packed_files(packer, tmp_path):
    path, packed = tmp_path / "no_suffix", packer.compress("(é,B);\r\n".encode("utf-16"))
    path.write_bytes(packed)
    assert read_text(path) == "(é,B);\n"
    with pytest.raises(InputError, match="damaged or cut short"):
        read_text(file(packed[:-6]))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"(A,B);"))))
    assert read_text("-") == "(A,B);"


def test_a_callers_file_stays_open():
    stream = io.StringIO("\ufeff(A,B);")
    assert read_text(stream) == "(A,B);"
    assert not stream.closed


def test_what_cannot_be_opened(tmp_path):
    for source, message in [
        (tmp_path / "absent", "absent: There is no such file"),
        (tmp_path, "folder|cannot be read"),
        ("a\0b", "not a possible file name"),
        (7, "got a int"),
        (file(bytes(range(256))), "binary"),
        (file(b"\xd0\xcf\x11\xe0 old workbook"), "Save it as plain .xlsx"),
        (io.TextIOWrapper(io.BytesIO(b"caf\xe9"), encoding="utf-8"), "Pass its path"),
    ]:
        with pytest.raises(InputError, match=message):
            read_text(source)


def test_the_limits_are_exact_for_streams(monkeypatch):
    monkeypatch.setattr(limits, "MAX_INPUT_BYTES", 100)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    assert len(read_text(file("a" * 100))) == 100
    assert len(read_text(file(gzip.compress(b"a" * 1000)))) == 1000
    with pytest.raises(InputError, match="holds more than the limit"):
        read_text(file("a" * 101))
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_text(file(gzip.compress(b"a" * 1001)))


def test_a_table_has_a_limit_on_cells(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 5)
    with pytest.raises(InputError, match="limit of 5 cells"):
        read_grids(file("a,b\n1,2\n3,4\n"))


def test_a_table_of_edges_has_the_limit_on_nodes(monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 2)
    with pytest.raises(InputError, match="limit of 2 rows"):
        read(file("from,to\nR,A\nR,B\nR,C\n"))


def _sparse_file(path):
    with path.open("wb") as out:
        out.truncate(limits.MAX_INPUT_BYTES + 1)


def _deflated_beyond_the_limit():
    """Raw deflate blocks, and the size that they unpack to."""
    packer = zlib.compressobj(wbits=-15)
    block = packer.compress(b"A" * MIB) + packer.flush(zlib.Z_FULL_FLUSH)
    count = limits.MAX_UNPACKED_BYTES // MIB + 1
    return block * count + packer.flush(), count * MIB


def _gzip_that_states_its_size(path):
    blocks, size = _deflated_beyond_the_limit()
    path.write_bytes(gzip.compress(b"")[:10] + blocks + struct.pack("<II", 0, size))


def _gzip_of_many_members(path):
    path.write_bytes(gzip.compress(b"A" * MIB) * (limits.MAX_UNPACKED_BYTES // MIB + 1))


def _workbook(path):
    blocks, size = _deflated_beyond_the_limit()
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/sharedStrings.xml", blocks)
        member = archive.infolist()[0]
        member.compress_type, member.file_size = zipfile.ZIP_DEFLATED, size


_UNDER_A_CAP = """
import resource, sys
from ete_reticulate.api.reading import read
from ete_reticulate.model.errors import InputError
resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
for path in sys.argv[1:]:
    try:
        read(path)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_oversized_files_are_refused_in_less_memory_than_they_need(tmp_path):
    makers = [_sparse_file, _gzip_that_states_its_size, _gzip_of_many_members, _workbook]
    paths = [tmp_path / maker.__name__ for maker in makers]
    for maker, path in zip(makers, paths, strict=True):
        maker(path)
    run = subprocess.run(
        [sys.executable, "-c", _UNDER_A_CAP, *paths],
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        timeout=120,
    )
    assert run.returncode == 0, run.stderr
    for path, line in zip(paths, run.stdout.splitlines(), strict=True):
        assert line.startswith(f"{path}: ")
        assert "more than the limit of 1,024 MiB" in line
