"""One network as an object of each host library, made with that library's own means."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from operator import methodcaller

import dendropy
import ete3
import ete4
import networkx as nx
from Bio import Phylo


@dataclass(frozen=True)
class Host:
    name: str
    parse: Callable
    """From Newick text with no more than names, `#H1` tags and lengths."""
    nodes: Callable
    children: Callable
    label: Callable
    annotate: Callable
    state: Callable
    """All about a node but the order of its children."""
    export: Callable

    def find(self, tree, name):
        return next(node for node in self.nodes(tree) if self.label(tree, node) == name)

    def leaves(self, tree):
        """The names of the real leaves, in the host's own order."""
        found, stack = [], [next(iter(self.nodes(tree)))]
        while stack:
            children = self.children(tree, node := stack.pop())
            stack += reversed(children)
            found += [] if children else [self.label(tree, node)]
        return [name for name in found if name and "#" not in name]

    def snapshot(self, tree):
        return {
            id(node): (repr(self.state(tree, node)), sorted(map(id, self.children(tree, node))))
            for node in self.nodes(tree)
        }


def _below(root, children):
    nodes = [root]
    for node in nodes:
        nodes += children(node)
    return nodes


def _without(node, *names):
    return {key: value for key, value in vars(node).items() if key not in names}


def _graph(text):
    """The occurrence with the children is the base edge, as in the other three."""
    graph, nodes = nx.MultiDiGraph(), list(ete3.Tree(text, format=1).traverse("preorder"))
    key = {node: node.name or f"n{number}" for number, node in enumerate(nodes)}
    graph.add_nodes_from((key[node], {"name": node.name.partition("#")[0]}) for node in nodes)
    for node in nodes[1:]:
        lengths = {"length": node.dist} if ":" in text else {}
        is_stub = "#" in node.name and node.is_leaf()
        graph.add_edge(key[node.up], key[node], reticulation=is_stub, **lengths)
    return graph


def _base_children(graph, node):
    return [child for _, child, minor in graph.out_edges(node, data="reticulation") if not minor]


ETE = Host(
    "ete",
    lambda text: ete3.Tree(text, format=1),
    lambda tree: _below(tree, lambda node: node.children),
    lambda tree, node: node.children,
    lambda tree, node: node.name,
    lambda tree, node, **values: node.add_features(**values),
    lambda tree, node: _without(node, "_children"),
    methodcaller("to_ete", version=3),
)
ETE4 = Host(
    "ete4",
    lambda text: ete4.Tree(text, parser=1),
    ETE.nodes,
    ETE.children,
    ETE.label,
    lambda tree, node, **values: node.add_props(**values),
    lambda tree, node: (node.props, id(node.up)),
    methodcaller("to_ete", version=4),
)
DENDROPY = Host(
    "dendropy",
    lambda text: dendropy.Tree.get(data=text, schema="newick"),
    lambda tree: _below(tree.seed_node, lambda node: node.child_nodes()),
    lambda tree, node: node.child_nodes(),
    lambda tree, node: node.taxon.label if node.taxon else node.label,
    lambda tree, node, **values: [node.annotations.add_new(*item) for item in values.items()],
    lambda tree, node: (_without(node, "_child_nodes"), vars(node.edge)),
    methodcaller("to_dendropy"),
)
BIOPYTHON = Host(
    "biopython",
    lambda text: Phylo.read(io.StringIO(text), "newick"),
    lambda tree: _below(tree.root, lambda node: node.clades),
    lambda tree, node: node.clades,
    lambda tree, node: node.name,
    lambda tree, node, **values: vars(node).update(values),
    lambda tree, node: _without(node, "clades"),
    methodcaller("to_biopython"),
)
NETWORKX = Host(
    "networkx",
    _graph,
    list,
    _base_children,
    lambda graph, node: graph.nodes[node]["name"],
    lambda graph, node, **values: graph.nodes[node].update(values),
    lambda graph, node: (graph.nodes[node], list(graph.in_edges(node, data=True))),
    methodcaller("to_networkx"),
)
HOSTS = (ETE, ETE4, DENDROPY, BIOPYTHON, NETWORKX)
