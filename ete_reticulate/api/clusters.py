"""Clusters, and the regular networks and pyramids that they make."""

from collections import Counter
from collections.abc import Iterable

from ..classes.clusters import covering_pairs, interval_order, largest_first
from ..classes.dag import Dag
from ..model.builder import NetworkBuilder
from ..model.errors import InputError, listed
from ..model.network import Network
from ..model.values import natural_key
from .sources import open_source


def clusters(source: object, *, encoding: str | None = None) -> list[frozenset[str]]:
    """The distinct sets of leaves that a network's nodes reach, largest first.

    Parameters
    ----------
    source : Network, path, or a tree or graph of another library
        Each leaf needs a name of its own.
    encoding : str, optional
        The encoding of the files that are read, such as "cp1250".

    Returns
    -------
    list of frozenset of str
        The names of the leaves below each node, with no set twice.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> [sorted(each) for each in er.clusters(er.parse("((A,(B)#H1),(#H1,C));"))]
    [['A', 'B', 'C'], ['A', 'B'], ['B', 'C'], ['A'], ['B'], ['C']]
    """
    network = open_source(source, encoding=encoding).network
    names = network.leaf_names
    if unclear := [repr(name) for name, uses in Counter(names).items() if uses > 1 or not name]:
        raise InputError(
            network.located(
                f"Clusters are sets of names, and these leaf names are empty or repeated: "
                f"{listed(unclear)}. Give each leaf a name of its own."
            )
        )
    dag = Dag.of(network)
    found = [frozenset[str]()] * dag.size
    for node in reversed(dag.order):
        first, *rest = [found[v] for v in dag.children(node)] or [frozenset([network.names[node]])]
        found[node] = first.union(*rest) if rest else first
    return sorted(dict.fromkeys(found), key=len, reverse=True)


def regular_network(clusters: Iterable[Iterable[str]]) -> Network:
    """The Hasse diagram of a cluster system. Single names and the set of all names are added.

    See section 5 of Moulton and Wu, "Planar Phylogenetic Networks".

    Parameters
    ----------
    clusters : iterable of sets of str
        Sets of leaf names, such as the result of `clusters`.

    Returns
    -------
    Network
        It has a node for each cluster, below the smallest clusters that contain it.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> er.regular_network([{"A", "B"}, {"B", "C"}])
    <Network of 3 tips and 1 hybrid>
    """
    names, given = _encoded(clusters)
    system = largest_first([*given, (1 << len(names)) - 1, *(1 << i for i in range(len(names)))])
    builder = NetworkBuilder()
    for cluster in system:
        builder.add_node(names[cluster.bit_length() - 1] if cluster.bit_count() == 1 else "")
    arcs = sorted(covering_pairs(system), key=lambda arc: system[arc[1]] & -system[arc[1]])
    for tail, head in arcs:
        builder.add_edge(tail, head)
    hybrids = [node for node, parents in Counter(builder.heads).items() if parents > 1]
    for number, node in enumerate(hybrids, 1):
        builder.tags[node] = f"H{number}"
    return builder.build()


def pyramid_order(clusters: Iterable[Iterable[str]]) -> list[str] | None:
    """An order of the names in which every cluster is an interval, or None if there is none.

    There is one for every pyramid and prepyramid (Moulton and Wu, "Planar Phylogenetic Networks").

    Parameters
    ----------
    clusters : iterable of sets of str
        Sets of leaf names, such as the result of `clusters`.

    Returns
    -------
    list of str, or None
        Every name once.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> er.pyramid_order([{"A", "C"}, {"B", "C"}])
    ['A', 'C', 'B']
    >>> er.pyramid_order([{"A", "C"}, {"B", "C"}, {"A", "B"}]) is None
    True
    """
    names, given = _encoded(clusters)
    order = interval_order(given, len(names))
    return None if order is None else [names[index] for index in order]


def _encoded(clusters: Iterable[Iterable[str]]) -> tuple[list[str], list[int]]:
    """All names in order, and each cluster as bits."""
    way_out = "Give a list of sets of names, such as [{'A', 'B'}, {'B', 'C'}] or er.clusters(...)."
    if isinstance(clusters, str) or not isinstance(clusters, Iterable):
        raise InputError(f"A {type(clusters).__name__} is no cluster system. {way_out}")
    sets = []
    for index, cluster in enumerate(clusters):
        is_collection = isinstance(cluster, Iterable) and not isinstance(cluster, str)
        items = list(cluster) if is_collection else []
        if not items or not all(isinstance(item, str) and item for item in items):
            raise InputError(f"Cluster {index} is {cluster!r:.80}, not a set of names. {way_out}")
        sets.append(set(items))
    if not sets:
        raise InputError(f"There are no clusters. {way_out}")
    names = sorted(set().union(*sets), key=lambda name: (natural_key(name), name))
    bit = {name: index for index, name in enumerate(names)}
    return names, [sum(1 << bit[name] for name in cluster) for cluster in sets]
