"""Start Qt in a way that cannot end the process, as Qt does when it finds no display."""

import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from ...model.errors import InputError, warn
from .toolkit import TESTED, Toolkit, toolkit

_TRIAL = "from {}.QtGui import QGuiApplication; QGuiApplication([])"
_TRIAL_SECONDS = 20


def prepare(kit: Toolkit) -> None:
    """Without a display, the other ETE is made safe too, if the script has imported it."""
    if start_qt(kit):
        return
    for version in TESTED:
        if f"ete{version}" in sys.modules:
            with suppress(InputError):  # It says so itself, should it come to draw.
                start_qt(toolkit(version))


@cache
def start_qt(kit: Toolkit) -> bool:
    """Give ETE its application. False if, for want of a display, it can only write files."""
    application, headless = kit.widgets.QApplication.instance(), False
    if application is None:
        headless = _is_headless(kit.binding)
        application = _offscreen_application(kit) if headless else kit.widgets.QApplication(["ETE"])
    kit.drawer._QApp = application  # Or ETE would start a second one.
    fonts = kit.gui.QFontDatabase() if kit.version == 3 else kit.gui.QFontDatabase
    if not fonts.families():
        warn("Qt finds no font, so ETE's pictures have no text. Install one, such as Liberation.")
    return not headless


def _offscreen_application(kit: Toolkit) -> Any:
    def report(kind: object, context: object, message: str | None) -> None:
        if "XDG_RUNTIME_DIR" not in str(message):  # A desktop's folder, of no use here.
            print(message, file=sys.stderr)

    usual = kit.core.qInstallMessageHandler(report)
    try:
        return kit.widgets.QApplication(["ETE", "-platform", "offscreen"])
    finally:
        kit.core.qInstallMessageHandler(usual)


def _is_headless(binding: str) -> bool:
    if sys.platform in ("darwin", "win32") or os.environ.get("QT_QPA_PLATFORM"):
        return False
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return True
    # A display may be named and yet be gone, or lack Qt's libraries. Let another process find out.
    try:
        command = [sys.executable, "-c", _TRIAL.format(binding)]
        trial = subprocess.run(command, capture_output=True, timeout=_TRIAL_SECONDS, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return True
    return trial.returncode != 0
