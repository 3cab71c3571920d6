"""A clone can run the tests without ../shared, and nothing else lets a test skip."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]
SAMPLE = """
import pytest
from tests.support.shared import needs_shared, shared

@needs_shared
def test_marked(): pass
def test_asking(): shared("data")
def test_idle(): pytest.importorskip("no_such_library")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems skip the tests for Linux")
@pytest.mark.parametrize(("has_shared", "others"), [(False, "skipped"), (True, "passed")])
def test_only_an_absent_shared_folder_excuses_a_skip(has_shared, others, tmp_path):
    tests = tmp_path / "clone" / "tests"
    shutil.copytree(TESTS / "support", tests / "support")
    shutil.copy(TESTS / "conftest.py", tests)
    (tests / "test_sample.py").write_text(SAMPLE)
    if has_shared:
        (tmp_path / "shared").mkdir()
    command = [sys.executable, "-m", "pytest", "-q", "--import-mode=importlib"]
    run = subprocess.run(command, cwd=tests.parent, capture_output=True, text=True)
    assert re.search(rf"^1 failed, 2 {others}\b", run.stdout, re.M), run.stdout
    assert run.returncode == 1
