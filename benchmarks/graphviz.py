"""Graphviz's `dot`, as the drawing that a user could get without this package."""

import re
import shutil
import subprocess

HAS_DOT = shutil.which("dot") is not None


def dot_text(network):
    """Every node and edge. Tips have their names, and the other nodes are points."""
    names = (name.replace("\\", "\\\\").replace('"', '\\"') for name in network.names)
    nodes = [
        f'{node} [shape=plain, label="{name}"];' if is_leaf else f"{node};"
        for node, (name, is_leaf) in enumerate(zip(names, network.is_leaf, strict=True))
    ]
    edges = [f"{tail} -> {head};" for tail, head in zip(*network.arcs(), strict=True)]
    return "\n".join(["digraph {", "node [shape=point];", *nodes, *edges, "}"])


def dot_crossings(network):
    """As `dot -v` reports them. It stops after ordering the nodes, and so draws nothing."""
    done = subprocess.run(
        ["dot", "-v", "-Gphase=2"], input=dot_text(network), capture_output=True, text=True
    )
    return int(re.findall(r"mincross \S+ (\d+) crossings", done.stderr)[-1])
