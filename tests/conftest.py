import os
import sys

import pytest

from tests.support.shared import ABSENT, SHARED

# Qt starts once in a process, under whichever test comes first. None may open a real window.
os.environ["QT_QPA_PLATFORM"] = "offscreen"


def _without_idle_skips(report):
    """A skip hides a test for good. Only the lack of ../shared excuses one, or of Linux."""
    is_excused = ABSENT in str(report.longrepr) and not SHARED.is_dir()
    if report.skipped and not is_excused and sys.platform == "linux":
        report.outcome = "failed"
        report.longrepr = f"A test may skip only for want of ../shared: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _without_idle_skips((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _without_idle_skips((yield))
