"""Hybrids in Newick whose `#H1` tags a program has left out or moved."""

from collections import defaultdict

from .occurrences import Mark, Occurrences


def tag_bpp_hybrids(tree: Occurrences) -> None:
    """BPP names a hybrid twice, as in `(A)h[&phi=0.3,&tau-parent=no]`. Its phi is a gamma.

    Flouri and others (2020), Molecular Biology and Evolution 37, 1211.
    """
    inner = set(tree.parents)
    by_name = defaultdict(list)
    for node, name in enumerate(tree.names):
        by_name[name].append(node)
    for name, nodes in by_name.items():
        is_annotated = any({"phi", "tau-parent"} & tree.annotations[v].keys() for v in nodes)
        is_pair = len(nodes) == 2 and len(inner.intersection(nodes)) == 1
        if name and is_annotated and is_pair and nodes[0] not in tree.marks:
            for node in nodes:
                tree.marks[node] = Mark("", name, base=False, defines=False, quoted=False)
                tree.annotations[node] = {
                    "gamma" if key == "phi" else key: value
                    for key, value in tree.annotations[node].items()
                }


def tag_figtree_hybrids(tree: Occurrences) -> None:
    """FigTree saves an inner node's name as the annotation `label`."""
    for node, annotations in enumerate(tree.annotations):
        label = annotations.get("label")
        if isinstance(label, str) and label.startswith("#") and not tree.names[node]:
            tree.set_label(node, label, quoted=len(label))
            tree.annotations[node] = {k: v for k, v in annotations.items() if k != "label"}
