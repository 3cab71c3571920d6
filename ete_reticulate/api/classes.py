"""Which classes of phylogenetic networks a network belongs to."""

from typing import Any, cast

from ..classes.evidence import Evidence, name_of
from ..classes.findings import Findings
from ..classes.galls import Gall
from ..classes.reasons import EVIDENCE, ClassName
from ..model.errors import require_choice
from ..model.network import Network
from .sources import open_source

CLASSES = tuple(EVIDENCE)

_HYPHENATED = ("tree_child", "reticulation_visible", "tree_based")
_MOST_GALLS_SHOWN = 20


class Classification:
    """The classes of one network, from `classify`. Each is worked out when first asked for."""

    def __init__(self, network: Network) -> None:
        self._found = Findings(network)

    @property
    def network(self) -> Network:
        """The network that was classified."""
        return self._found.network

    @property
    def nodes(self) -> list[str]:
        """Each node's name, with any hybrid tag. Galls and evidence index this list."""
        names = zip(self.network.names, self.network.tags, strict=True)
        return [f"{name}#{tag}" if tag else name for name, tag in names]

    @property
    def edges(self) -> list[tuple[int, int]]:
        """Each edge's source and target. Evidence indexes this list."""
        return list(zip(self._found.dag.tails, self._found.dag.heads, strict=True))

    @property
    def planar(self) -> bool:
        """It can be drawn with no crossing."""
        return self._found.planarity.holds("planar")

    @property
    def upward_planar(self) -> bool:
        """It can be drawn with no crossing and every edge flowing away from the root."""
        return self._found.planarity.holds("upward")

    @property
    def tip_planar(self) -> bool:
        """It can be drawn with no crossing and the root and all leaves on the outside."""
        return self._found.planarity.holds("tip")

    @property
    def outer_planar(self) -> bool:
        """It can be drawn with no crossing and every node on the outside."""
        return self._found.planarity.holds("outer")

    @property
    def level(self) -> int:
        """The most edges that any biconnected block must lose to become a tree."""
        return self._found.level

    @property
    def binary(self) -> bool:
        """Each inner node has one parent, or none, and two children, or two parents and one."""
        return not self._found.not_binary

    @property
    def tree_child(self) -> bool:
        """Every inner node has a child that is no hybrid."""
        return not self._found.omnians

    @property
    def normal(self) -> bool:
        """It is tree-child, and no edge joins two nodes that another path joins."""
        return self.tree_child and self._found.shortcut is None

    @property
    def reticulation_visible(self) -> bool:
        """Each hybrid lies on all paths from the root to some leaf."""
        return not self._found.invisible

    @property
    def tree_based(self) -> bool:
        """It has a spanning tree whose tips are all leaves."""
        return not self._found.support.ghosts

    @property
    def galled_tree(self) -> bool:
        """No two reticulation cycles share a node."""
        return self._found.galls.galled_tree

    @property
    def galled_network(self) -> bool:
        """No two reticulation cycles share a hybrid."""
        return self._found.galls.galled_network

    @property
    def galls(self) -> list[Gall]:
        """Each hybrid's cycle: `hybrid`, `top`, `parents` and `chains`. Empty unless galled."""
        return list(self._found.galls.galls) if self.galled_network else []

    @property
    def regular(self) -> bool:
        """It is the Hasse diagram of its clusters."""
        return self._found.regular

    @property
    def prepyramid(self) -> bool:
        """It is regular, and one order of the leaves makes every cluster an interval."""
        return self.regular and not self._found.clashing_clusters

    @property
    def pyramid(self) -> bool:
        """It is a prepyramid whose clusters are closed under intersection."""
        return self.regular and self.tip_planar  # Theorem 5.1 of Moulton and Wu.

    @property
    def pyramid_order(self) -> list[str] | None:
        """A leaf order that makes every cluster an interval, or None. It need not be regular."""
        order = self._found.pyramid_order
        return None if order is None else list(order)

    def evidence(self, name: ClassName) -> Evidence:
        """The grounds for one answer: an embedding or the like for a yes, the culprits for a no.

        Parameters
        ----------
        name : str
            The attribute to explain: "planar", "upward_planar", "tip_planar", "outer_planar",
            "level", "binary", "tree_child", "normal", "reticulation_visible", "tree_based",
            "galled_tree", "galled_network", "regular", "prepyramid" or "pyramid".

        Returns
        -------
        Evidence
            It has `holds`, a `reason` in words, the `nodes` and `edges` concerned, and
            `marked_network()` to draw them.

        Examples
        --------
        >>> import ete_reticulate as er
        >>> print(er.classify(er.parse("((A,(B)#H1),#H1);")).evidence("normal").reason)
        The edge from the root to #H1 is a shortcut: another path joins the two.
        """
        return EVIDENCE[class_key(name)](self._found)

    def to_dict(self, *, evidence: bool = False) -> dict[str, Any]:
        """The answers and the galls, as `ete-reticulate classify --json` prints them.

        Parameters
        ----------
        evidence : bool, default False
            Add the grounds for every answer.

        Returns
        -------
        dict
        """
        return report(self, {name: self.evidence(name) for name in CLASSES if evidence})

    def __repr__(self) -> str:
        return table(self, {})


def classify(
    source: object, reticulations: Any = None, *, encoding: str | None = None
) -> Classification:
    """Find the classes of a network, as it was given.

    The kinds of planarity and the pyramids follow Moulton and Wu, "Planar Phylogenetic Networks".
    Galls follow Tollis and Kakoulis, "Algorithms for Visualizing Phylogenetic Networks".

    Parameters
    ----------
    source : Network, path, or a tree or graph of another library
        It is not changed.
    reticulations : list, table or path, optional
        Edges to add, as for `layout_network`.
    encoding : str, optional
        The encoding of the files that are read, such as "cp1250".

    Returns
    -------
    Classification
        Each answer is an attribute, such as `level` or `tree_child`.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> classes = er.classify(er.parse("((A,(B)#H1),(#H1,C));"))
    >>> classes.level, classes.outer_planar, classes.galled_tree, classes.regular
    (1, True, True, False)
    """
    return Classification(open_source(source, reticulations, encoding=encoding).network)


def class_key(name: str) -> ClassName:
    """The attribute for a class, which may be spelled with hyphens or spaces."""
    key = str(name).replace("-", "_").replace(" ", "_")
    require_choice("class", key, CLASSES)
    return cast(ClassName, key)


def report(classes: Classification, grounds: dict[ClassName, Evidence]) -> dict[str, Any]:
    result: dict[str, Any] = {name: getattr(classes, name) for name in CLASSES}
    result["galls"] = [
        {"hybrid": gall.hybrid, "top": gall.top, "parents": list(gall.parents)}
        for gall in classes.galls
    ]
    if result["galls"] or grounds:
        result["nodes"] = classes.nodes
    if grounds:
        result["edges"] = [list(edge) for edge in classes.edges]
        result["evidence"] = {name: each.to_dict() for name, each in grounds.items()}
    return result


def table(classes: Classification, grounds: dict[ClassName, Evidence]) -> str:
    network, galls = classes.network, classes.galls
    lines = [f"{network.summary()}.", ""]
    for name in CLASSES:
        value = getattr(classes, name)
        answer = value if name == "level" else "yes" if value else "no"
        reason = grounds[name].reason if name in grounds else ""
        title = name.replace("_", "-" if name in _HYPHENATED else " ")
        lines.append(f"{title:<22}{answer:<5}{reason}".rstrip())
    lines += ["", "Galls:"] * bool(galls)
    for gall in galls[:_MOST_GALLS_SHOWN]:
        size = 2 + sum(map(len, gall.chains))
        hybrid, top = name_of(network, gall.hybrid), name_of(network, gall.top)
        lines.append(f"  {hybrid}: a cycle of {size:,} nodes from {top}")
    if len(galls) > _MOST_GALLS_SHOWN:
        lines.append(f"  and {len(galls) - _MOST_GALLS_SHOWN:,} more")
    return "\n".join(lines)
