"""The minimum of the free style, by trying every order across time with every order in time."""

from itertools import permutations, product

import numpy as np

from tests.support.naive_networks import Naive


class NaiveFree(Naive):
    """A stem is named by the fork or tip at which it stops, and a lane by its edge's number."""

    def __init__(self, document):
        super().__init__(document)
        self.stems = [node for node, below in enumerate(self.children) if len(below) != 1]
        ends = {end for edge in self.edges for end in edge}
        self.events = sorted(ends | set(self.branching))
        self.forward = [(edge["source"], edge["target"]) for edge in document["reticulations"]]

    def stem(self, node):
        while len(self.children[node]) == 1:
            node = self.children[node][0]
        return node

    def stem_orders(self, node):
        """Each subtree in one piece, and its stem anywhere between the outer children's."""
        stem = self.stem(node)
        if not self.children[stem]:
            yield [stem]
            return
        for children in permutations(self.children[stem]):
            for parts in product(*map(self.stem_orders, children)):
                order = [each for part in parts for each in part]
                first, last = (order.index(self.stem(children[i])) for i in (0, -1))
                for place in range(first + 1, last + 1):
                    yield [*order[:place], stem, *order[place:]]

    def places(self, allowed):
        """[order, track], stems first. Each lane in turn goes into every gap."""
        orders = [
            [order.index(stem) for stem in self.stems]
            for order in self.stem_orders(0)
            if allowed([self.names[v] for v in order if self.names[v] and not self.children[v]])
        ]
        places = np.array(orders, dtype=np.int8).reshape(-1, len(self.stems))
        for _ in self.edges:
            gaps = [np.full((len(places), 1), gap, np.int8) for gap in range(places.shape[1] + 1)]
            places = np.vstack([np.hstack([places + (places >= gap), gap]) for gap in gaps])
        return places

    def passes(self, places):
        """[order, event, track]: the track lies strictly within the event's width."""
        column = {stem: index for index, stem in enumerate(self.stems)}
        joined = {v: [column[self.stem(c)] for c in self.children[v]] for v in self.branching}
        for lane, edge in enumerate(self.edges, len(self.stems)):
            joined |= {end: [column[self.stem(end)], lane] for end in edge}
        spans = [places[:, joined[event]] for event in self.events]
        return np.stack(
            [(s.min(1)[:, None] < places) & (places < s.max(1)[:, None]) for s in spans], axis=1
        )

    def event_orders(self, done=()):
        """Every order in which no event precedes an ancestor, and no edge runs back."""
        if len(done) == len(self.events):
            yield {event: rank for rank, event in enumerate(done)}
        for event in set(self.events) - set(done):
            earlier = [*self.ancestors(event)[1:], *(u for u, v in self.forward if v == event)]
            if all(each in done for each in earlier if each in self.events):
                yield from self.event_orders((*done, event))

    def lives(self, time, mode):
        """[event, track]: the track has begun and not stopped."""

        def latest(nodes):
            return max((time[node] for node in nodes if node in self.events), default=-np.inf)

        spans = []
        for stem in self.stems:
            forks = [node for node in self.ancestors(stem)[1:] if node in self.branching]
            if mode == "lengths":
                stop = time[stem]
            elif mode == "cladogram" and self.names[stem] and not self.children[stem]:
                stop = np.inf
            else:
                stop = latest(self.ancestors(stem))
            spans.append((latest(forks), stop))
        spans += [sorted(time[end] for end in edge) for edge in self.edges]
        return [[start < time[event] < stop for start, stop in spans] for event in self.events]

    def fewest(self, mode, allowed=lambda leaves: True):
        """For time="lengths", "cladogram" or "free". None if no order is allowed."""
        times = [self.time] if mode == "lengths" else self.event_orders()
        lives = np.unique(np.array([self.lives(time, mode) for time in times]), axis=0)
        lives = lives.reshape(len(lives), -1).T.astype(np.float32)
        places = self.places(allowed)
        parts = (self.passes(places[at : at + 20_000]) for at in range(0, len(places), 20_000))
        counts = (part.reshape(len(part), -1).astype(np.float32) @ lives for part in parts)
        return min((int(count.min()) for count in counts), default=None)
