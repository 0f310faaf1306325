#!/usr/bin/env python3
"""Seeded requests that are hard for `routeproof paths`.

    families.py FAMILY SEED FOLDER [DEMANDS]

writes FOLDER/links.csv and FOLDER/demands.csv. Every demand has an answer: its bounds are taken from a set of paths
that was found first. FOLDER/witness.csv holds those paths, and `routeproof verify` reads it. They are seldom the cheapest.
"""
from __future__ import annotations

import csv
import heapq
import math
import random
import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple

Node = tuple[int, int]
Route = list[tuple[int, Node]]  # each step's link, and the node that it leads to
Rows = list[tuple[dict[str, Any], list[Route]]]  # each row's fields, and its witness


class Link(NamedTuple):
    u: Node
    v: Node
    cost: int
    delay: int  # in microseconds
    groups: tuple[str, ...]


class Network:
    def __init__(self, side: int, links: list[Link]) -> None:
        self.side, self.links = side, links
        self.around: dict[Node, list[tuple[Node, int]]] = defaultdict(list)
        for i, link in enumerate(links):
            self.around[link.u].append((link.v, i))
            self.around[link.v].append((link.u, i))

    def ends(self, rng: random.Random) -> tuple[Node, Node]:
        """Two nodes that are far apart."""
        while True:
            s, t = (divmod(rng.randrange(self.side ** 2), self.side) for _ in "st")
            if abs(s[0] - t[0]) + abs(s[1] - t[1]) >= 1.2 * self.side and self.around[s] and self.around[t]:
                return s, t

    def weights(self, haste: float) -> list[int]:
        """A blend of the links' delay and cost: 1 is delay alone."""
        ratio = sum(link.delay for link in self.links) / sum(link.cost for link in self.links)
        return [round(haste * link.delay + (1 - haste) * ratio * link.cost) + 1 for link in self.links]

    def route(self, s: Node, t: Node, weights: list[int], links: Collection[int] = (), nodes: Collection[Node] = ()) -> Route | None:
        """The lightest path that avoids some links and nodes, as (link, next node) steps; None if there is none."""
        best, heap = {s: 0}, [(0, s)]
        back: dict[Node, tuple[Node, int]] = {}
        while heap:
            far, u = heapq.heappop(heap)
            if u == t:
                path = []
                while u != s:
                    path.append((back[u][1], u))
                    u = back[u][0]
                return path[::-1]
            for v, i in self.around[u] if far == best[u] else ():
                if i not in links and v not in nodes and far + weights[i] < best.get(v, math.inf):
                    best[v], back[v] = far + weights[i], (u, i)
                    heapq.heappush(heap, (best[v], v))
        return None

    def in_turn(self, pairs: list[tuple[Node, Node]], weights: list[int], rule: str = "link") -> list[Route] | None:
        """A path for each pair, each avoiding the earlier ones; None if they block each other."""
        paths: list[Route] = []
        links: set[int] = set()
        nodes: set[Node] = set()
        for s, t in pairs:
            path = self.route(s, t, weights, links, nodes - {t})
            if path is None:
                return None
            paths.append(path)
            links |= {i for i, _ in path}
            if "node" in rule:
                nodes |= {s, *(v for _, v in path)}
            if "srlg" in rule:
                groups = {g for i, _ in path for g in self.links[i].groups}
                links |= {i for i, link in enumerate(self.links) if not groups.isdisjoint(link.groups)}
        return paths

    def delay(self, path: Route) -> int:
        return sum(self.links[i].delay for i, _ in path)


def neighbours(side: int, steps: Sequence[Node] = ((1, 0), (0, 1))) -> list[tuple[Node, Node]]:
    return [((x, y), (x + dx, y + dy)) for x in range(side) for y in range(side) for dx, dy in steps
            if 0 <= x + dx < side and 0 <= y + dy < side]


def market(rng: random.Random, side: int, noise: int = 0) -> Network:
    """A grid in which a faster link costs more."""
    speeds = [(u, v, rng.randint(1, 100)) for u, v in neighbours(side)]
    return Network(side, [Link(u, v, max(1, speed + rng.randint(-noise, noise)), (101 - speed) * 100, ()) for u, v, speed in speeds])


def country(rng: random.Random, side: int, keep: float = .85, diagonals: float = .15, ducts: float = 0, regions: int = 0) -> Network:
    """A nearly planar mesh of sites 50 km apart. Delay follows length, and each link has its own price for a km.

    With `ducts`, that share of the links leave a site in one duct with another. With `regions`, so many discs each put
    the links inside them at one risk.
    """
    at = {(x, y): (x + rng.uniform(-.35, .35), y + rng.uniform(-.35, .35)) for x in range(side) for y in range(side)}
    pairs = [p for p in neighbours(side) if rng.random() < keep]
    pairs += [p for p in neighbours(side, ((1, 1), (1, -1))) if rng.random() < diagonals]
    groups: dict[int, list[str]] = defaultdict(list)
    leaving: dict[Node, list[int]] = defaultdict(list)
    for i, pair in enumerate(pairs):
        for site in pair:
            leaving[site].append(i)
    for site, here in leaving.items():
        if len(here) > 2 and rng.random() < ducts:
            for i in rng.sample(here, 2):
                groups[i].append(f"duct{site[0]}_{site[1]}")
    middles = [((at[u][0] + at[v][0]) / 2, (at[u][1] + at[v][1]) / 2) for u, v in pairs]
    for region in range(regions):
        centre, radius = (rng.uniform(0, side), rng.uniform(0, side)), rng.uniform(.7, 2)
        for i, middle in enumerate(middles):
            if math.dist(middle, centre) < radius:
                groups[i].append(f"region{region}")
    lengths = [50 * math.dist(at[u], at[v]) for u, v in pairs]
    return Network(side, [Link(u, v, round(km * rng.uniform(.5, 3)), round(5 * km), tuple(groups[i]))
                          for i, ((u, v), km) in enumerate(zip(pairs, lengths, strict=True))])


def protected(
    net: Network, rng: random.Random, k: int = 2, rule: str = "link", haste: float = 1, slack: float = 1, **fields: str
) -> Rows | None:
    """One demand for k paths, bounded by the slowest of a set found in turn."""
    s, t = net.ends(rng)
    paths = net.in_turn([(s, t)] * k, net.weights(haste), rule)
    if not paths:
        return None
    return [({"from": s, "to": t, "paths": k, "disjoint": rule, "max_delay": int(slack * max(map(net.delay, paths))), **fields}, paths)]


def skewed(net: Network, rng: random.Random, k: int = 3) -> Rows | None:
    """Paths whose delays must be close, for hitless switching: as close as those of the best of 20 random sets."""
    s, t = net.ends(rng)
    sets = [net.in_turn([(s, t)] * k, [round(link.delay * rng.uniform(1, 6)) for link in net.links], "node") for _ in range(20)]
    skews = [(max(map(net.delay, paths)) - min(map(net.delay, paths)), paths) for paths in sets if paths]
    if not skews or min(skews)[0] > 500:
        return None
    skew, paths = min(skews)
    return [({"from": s, "to": t, "paths": k, "disjoint": "node", "max_skew": skew}, paths)]


def waypoints(net: Network, rng: random.Random, stops: int) -> Rows | None:
    """A primary through a few given sites, and a backup."""
    s, t = net.ends(rng)
    junctions = sorted(v for v in net.around if len(net.around[v]) > 2 and v not in (s, t))
    via = sorted(rng.sample(junctions, stops), key=lambda v: math.dist(s, v) - math.dist(t, v))
    weights = net.weights(.7)
    primary: Route = []
    for a, b in zip([s, *via], [*via, t], strict=True):
        leg = net.route(a, b, weights, nodes={s, t, *via, *(v for _, v in primary)} - {b})
        if leg is None:
            return None
        primary += leg
    backup = net.route(s, t, weights, nodes={v for _, v in primary[:-1]}, links={i for i, _ in primary})
    if not backup:
        return None
    return [({"from": s, "to": t, "paths": 2, "disjoint": "node", "via": via,
              "max_delay": int(1.05 * max(net.delay(primary), net.delay(backup)))}, [primary, backup])]


def grouped(net: Network, rng: random.Random, rows: int) -> Rows | None:
    """Circuits between two metro areas, with different ends, that may share no site."""
    centres = net.ends(rng)
    near = [[v for v in sorted(net.around) if net.around[v] and math.dist(v, centre) <= 3] for centre in centres]
    pairs = list(zip(*(rng.sample(sites, rows) for sites in near), strict=True))
    paths = net.in_turn(pairs, net.weights(.7), "node")
    if not paths:
        return None
    circuits = list(zip(pairs, paths, strict=True))
    if any(v in ends for ends, own in circuits for path in paths if path is not own for _, v in path):
        return None
    return [({"from": s, "to": t, "disjoint": "node", "max_delay": int(1.1 * net.delay(path))}, [path]) for (s, t), path in circuits]


def best_effort(net: Network, rng: random.Random, k: int) -> Rows | None:
    """As diverse as a tight bound allows. The witness shares no link, but may share risk groups."""
    rows = protected(net, rng, k, slack=1.02, fallback="true")
    return rows and [({**rows[0][0], "disjoint": "srlg"}, rows[0][1])]


# The network, and one request on it.
FAMILIES: dict[str, tuple[Callable[[random.Random], Network], Callable[[Network, random.Random], Rows | None]]] = {
    "tradeoff": (lambda rng: market(rng, 60), lambda net, rng: protected(net, rng, haste=rng.uniform(.5, .52), slack=rng.uniform(1, 1.5))),
    "many": (lambda rng: country(rng, 45, keep=.95, diagonals=.3), lambda net, rng: protected(net, rng, rng.choice([3, 4]), "node")),
    "via": (lambda rng: country(rng, 20), lambda net, rng: waypoints(net, rng, rng.choice([3, 4, 5]))),
    "group": (lambda rng: country(rng, 25), lambda net, rng: grouped(net, rng, rng.choice([3, 4]))),
    "fallback": (lambda rng: country(rng, 30, ducts=.7, regions=300), lambda net, rng: best_effort(net, rng, rng.choice([2, 2, 3]))),
    "skew": (lambda rng: country(rng, 28, keep=.95), skewed),
}


def name(node: Node) -> str:
    return f"n{node[0]}_{node[1]}"


def cell(key: str, value: Any) -> Any:
    if key in ("from", "to"):
        return name(value)
    if key == "via":
        return ";".join(map(name, value))
    return value / 1000 if key in ("max_delay", "max_skew") else value


def save(path: Path, rows: list[dict[str, Any]]) -> None:
    with open(path, "w", newline="") as f:
        writer = csv.DictWriter(f, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def write(family: str, seed: str, folder: Path, count: int = 10) -> None:
    rng = random.Random(f"{family} {seed}")
    make_network, make_demand = FAMILIES[family]
    net, demands, witness = make_network(rng), [], []
    for number in range(1, count + 1):
        while not (rows := make_demand(net, rng)):
            pass
        for part, (fields, paths) in enumerate(rows):
            label = {"id": f"d{number}"} if len(rows) == 1 else {"id": f"d{number}{'abcdefgh'[part]}", "group": f"g{number}"}
            demands.append(label | {key: cell(key, value) for key, value in fields.items()})
            witness.append({"id": label["id"], "from": name(fields["from"]), "to": name(fields["to"])}
                           | {f"path{n}_links": ";".join(f"e{i + 1}" for i, _ in path) for n, path in enumerate(paths, 1)})
    folder.mkdir(parents=True, exist_ok=True)
    save(folder / "links.csv", [{"id": f"e{i}", "from": name(link.u), "to": name(link.v), "cost": link.cost, "delay": link.delay / 1000,
                                 "srlg": ";".join(link.groups)} for i, link in enumerate(net.links, 1)])
    save(folder / "demands.csv", demands)
    save(folder / "witness.csv", witness)


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5) or sys.argv[1] not in FAMILIES:
        sys.exit(f"{__doc__}\nFamilies: {', '.join(FAMILIES)}")
    write(sys.argv[1], sys.argv[2], Path(sys.argv[3]), *map(int, sys.argv[4:]))
