"""Random gene histories with known transfers, written as ALE and recPhyloXML have them."""

from collections import Counter


class Species:
    """A dated tree. An inner branch is named by its node's rank, counted back from the present."""

    def __init__(self, rng, tips):
        self.children, self.rank = {}, {f"S{tip}": 0 for tip in range(tips)}
        self.alive = [list(self.rank)]
        for rank in range(1, tips):
            pair = rng.sample(self.alive[-1], 2)
            self.children[str(rank)], self.rank[str(rank)] = pair, rank
            self.alive.append([name for name in self.alive[-1] if name not in pair] + [str(rank)])
        self.root = str(tips - 1)

    def newick(self, name):
        below = (
            f"{self.newick(child)}:{self.rank[name] - self.rank[child]}"
            for child in self.children.get(name, ())
        )
        return f"({','.join(below)}){name}" if name in self.children else name

    def xml(self, name):
        below = "".join(map(self.xml, self.children.get(name, ())))
        return f"<clade><name>{name}</name>{below}</clade>"

    def holds(self, upper, lower):
        return upper == lower or any(self.holds(c, lower) for c in self.children.get(upper, ()))


def undated(rng, species):
    """One gene tree for ALE and for recPhyloXML, and its transfers."""
    pairs, moves = Counter(), iter(range(12))

    def clade(events, *children):
        return f"<clade><eventsRec>{events}</eventsRec>{''.join(children)}</clade>"

    def gene(branch, earlier="", arrival=""):
        def at(event):
            return f'{arrival}<{event} speciesLocation="{branch}"/>'

        others = [name for name in species.rank if not species.holds(name, branch)]
        if rng.random() < 0.3 and next(moves, None) is not None:
            to = rng.choice(others)
            pairs[branch, to] += 1
            event, back = (
                f".T@{branch}->{to}{earlier}",
                f'<transferBack destinationSpecies="{to}"/>',
            )
            if rng.random() < 0.4:  # The donor loses its copy.
                ale, xml = gene(to, event, back)
                lost = clade(f'<loss speciesLocation="{branch}"/>')
                return ale, clade(at("branchingOut"), lost, xml)
            kind, parts = "branchingOut", [gene(branch), gene(to, "", back)]
        elif branch not in species.children:
            return f"{branch}_g{earlier}:0.1", clade(at("leaf"))
        elif rng.random() < 0.3:
            ale, xml = gene(rng.choice(species.children[branch]), f".{branch}{earlier}")
            return ale, clade(at("speciation"), xml)
        else:
            event = f".{branch}{earlier}"
            kind, parts = "speciation", [gene(child) for child in species.children[branch]]
        return f"({parts[0][0]},{parts[1][0]}){event}:0.1", clade(at(kind), *(x for _, x in parts))

    return *gene(species.root), pairs


def dated(rng, species):
    """One gene tree of ALE's dated model, and its transfers. None is a donor outside the tree."""
    pairs, moves = Counter(), iter(range(15))

    def fork(first, second, label):
        return f"({','.join(rng.sample([first, second], 2))}){label}:0.1"

    def outside(rank, donor, events=""):
        if rng.random() < 0.1:
            return fork(outside(rank, donor), outside(rank, donor), f"{events}T@{rank}|-1")
        rank = rng.randint(0, min(rank, len(species.alive) - 2))
        to = rng.choice(species.alive[rank])
        pairs[donor, to] += 1
        if rng.random() < 0.2:
            return fork(inside(to, rank), outside(rank, donor), f"{events}Tb@{rank}|{to}")
        return inside(to, rank, f"{events}@{rank}|{to}")

    def inside(branch, rank, events=""):
        if rng.random() < 0.25 and next(moves, None) is not None:
            place = f"@{rank}|{branch}"
            match rng.randrange(3):
                case 0:
                    return outside(rank, branch, f"{events}.T{place}")
                case 1:
                    return fork(inside(branch, rank), outside(rank, branch), f"{events}T{place}")
            return fork(inside(branch, rank), inside(branch, rank), f"{events}D{place}")
        if rank > species.rank[branch]:
            return inside(branch, rank - 1, events)
        if not rank:
            return f"{branch}_g{events}:0.1"
        if rng.random() < 0.3:
            return inside(rng.choice(species.children[branch]), rank - 1, f"{events}.{branch}")
        return fork(*(inside(c, rank - 1) for c in species.children[branch]), f"{events}.{branch}")

    top = species.rank[species.root]
    return outside(top, None) if rng.random() < 0.3 else inside(species.root, top), pairs
