"""The reduction from MAX-CUT in Theorem 2 of Klawitter and Stumpf, as a network."""

from itertools import product

from .generate import newick


def maximum_cut(vertices, edges):
    sides = product((0, 1), repeat=vertices)
    return max(sum(side[u] != side[v] for u, v in edges) for side in sides)


class _Growth:
    """Named lineages that split and are linked, one event after another."""

    def __init__(self):
        self.parent, self.time, self.links = [None], [None], []
        self.open, self.now = {"inside": 0}, 0

    def _continue(self, name, *names):
        node = self.open.pop(name)
        self.time[node] = self.now
        for child in names:
            self.open[child] = len(self.parent)
            self.parent.append(node)
            self.time.append(None)
        return node

    def split(self, name, left, right):
        self._continue(name, left, right)
        self.now += 1

    def link(self, one, other):
        self.links.append((self._continue(one, one), self._continue(other, other)))
        self.now += 1

    def text(self):
        times = [self.now if time is None else time for time in self.time]
        return newick(self.parent, times, self.links)


def max_cut_network(vertices, edges, bundle=None):
    """Extended Newick, and a number k: the minimum is k less the size of the maximum cut.

    By default each bundle just outweighs all that its vertex gadget could save by crossing it.
    A thinner one gives a smaller network, for which k means nothing.
    """
    degree = [sum(vertex in edge for edge in edges) for vertex in range(vertices)]
    # The lineages that the two links of a gadget node pass between them.
    passed = [len(edges) + sum(degree[v:]) + 2 * v - 2 for v in range(vertices)]
    tree = _Growth()
    for vertex in reversed(range(vertices)):
        tree.split("inside", "star", ("l3", vertex))
        tree.split("star", ("l1", vertex), "inside")
        for _ in range(bundle or degree[vertex] * (passed[vertex] + 1) + 1):
            tree.link("inside", ("l3", vertex))
    for edge in edges[:-1]:
        tree.split("inside", (edge, "high"), "inside")
    tree.open[edges[-1], "high"] = tree.open.pop("inside")
    for vertex in reversed(range(vertices)):
        parts = {True: ("high", "low", "r"), False: ("low", "p", "q")}
        gadgets = [
            [(edge, part) for part in parts[vertex == max(edge)]]
            for edge in edges
            if vertex in edge
        ]
        for node, chosen, other in gadgets:
            tree.split(node, chosen, other)
        for _, chosen, other in gadgets:
            tree.link(chosen, ("l1", vertex))
            tree.link(other, ("l3", vertex))
    for edge in edges:
        tree.link((edge, "p"), (edge, "r"))
    return tree.text(), len(edges) + sum(d * p for d, p in zip(degree, passed, strict=True))
