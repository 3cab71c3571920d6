"""Newick has one label for an inner node, which may be its name or its branch's support."""

import re

import numpy as np

from .network import Network

# IQ-TREE writes 80.5/95, and ASTRAL [q1=0.5;pp1=0.99].
SUPPORT_LABEL = re.compile(r"(?:\[\w+=[^\]]*\])?(?:[\d./]|(?<=\d)[eE]-|NA\b)*")


def true_names(network: Network) -> list[str]:
    """The nodes' names, with "" in place of a support.

    Numbers are names where a program has numbered the nodes: then the root has one too, and no two
    are the same.
    """
    names = list(network.names)
    if network.inner_cases:
        return names
    inner = np.flatnonzero(~network.is_leaf).tolist()
    suspects = [node for node in inner if names[node] and SUPPORT_LABEL.fullmatch(names[node])]
    labels = {names[node] for node in suspects}
    if not names[0] or len(labels) < len(suspects) or any("/" in label for label in labels):
        for node in suspects:
            names[node] = ""
    return names
