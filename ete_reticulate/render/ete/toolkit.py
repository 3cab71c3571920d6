"""ETE 3 with PyQt5, or ETE 4 with PyQt6. All that differs between their renderers is here."""

from functools import cache
from importlib import import_module
from typing import Any, Literal

from ...model.errors import InputError

EteVersion = Literal[3, 4]

TESTED: dict[EteVersion, str] = {3: "3.1.3", 4: "4.4.0"}
_WITHOUT_QT = "layout.save() and layout.plot() work without it."


class Toolkit:
    """The modules of one ETE, and of the Qt that it draws with."""

    def __init__(self, version: EteVersion) -> None:
        self.version, self.binding = version, "PyQt5" if version == 3 else "PyQt6"
        treeview, prefix = f"ete{version}.treeview", "qt4" if version == 3 else "qt"
        try:
            self.core: Any = import_module(f"{self.binding}.QtCore")
            self.gui: Any = import_module(f"{self.binding}.QtGui")
            self.widgets: Any = import_module(f"{self.binding}.QtWidgets")
            self.drawer: Any = import_module(f"{treeview}.drawer")
        except ImportError as error:
            raise InputError(
                f"ETE draws with {self.binding}, which cannot be loaded: {error}. Install it with "
                f"'pip install {self.binding}'. On Debian or Ubuntu it needs the packages libgl1, "
                f"{'libegl1, ' * (version == 4)}libglib2.0-0 and libfontconfig1. {_WITHOUT_QT}"
            ) from None
        self.main: Any = import_module(f"{treeview}.main")
        self.faces: Any = import_module(f"{treeview}.faces")
        self.render: Any = import_module(f"{treeview}.{prefix}_render")
        self.face_render: Any = import_module(f"{treeview}.{prefix}_face_render")
        self.usual_style: Any = self.main.NodeStyle()

    def new_block(self, columns: Any, node: Any) -> Any:
        """A block of faces, from a list of faces for each column."""
        return self.face_render._FaceGroupItem(columns, node)

    def fixed_faces(self, node: Any, position: str) -> list[Any]:
        """What `node.add_face` has put in a position's first column."""
        areas = stored(node).get("_faces")
        return list(getattr(areas, position).get(0, ())) if areas else []


def stored(node: Any) -> dict[str, Any]:
    """Where a node keeps what is attached to it. ETE 4's nodes take no new attributes."""
    return vars(node) if version_of(node) == 3 else node.props  # type: ignore[no-any-return]


def version_of(thing: object) -> EteVersion | None:
    """The ETE that a node or a TreeStyle belongs to, if any."""
    modules = {kind.__module__.partition(".")[0] for kind in type(thing).__mro__}
    return next((version for version in TESTED if f"ete{version}" in modules), None)


def require_ete(version: EteVersion) -> Any:
    try:
        return import_module(f"ete{version}")
    except ImportError as error:
        needs = ", which needs a C compiler" if version == 4 else ""
        raise InputError(
            f"ETE {version} cannot be loaded: {error}. Install it with "
            f"'pip install ete{version}=={TESTED[version]}'{needs}."
        ) from None


def require_tested(version: EteVersion) -> None:
    """We reach into ETE's renderer, so another release could draw a wrong picture."""
    found = getattr(require_ete(version), "__version__", "of an unknown version")
    if found != TESTED[version]:
        raise InputError(
            f"Drawing within ETE is tested with ete3 {TESTED[3]} and ete4 {TESTED[4]}, and this is "
            f"ete{version} {found}. Install 'ete{version}=={TESTED[version]}', or draw with "
            "layout.save() or layout.plot(). Reordering works with any version."
        )


def toolkit(version: EteVersion) -> Toolkit:
    require_tested(version)
    return _loaded(version)


_loaded = cache(Toolkit)
