#!/usr/bin/env python3
"""Check the proofs in a routeproof plan, with Python 3.10 or later and nothing else.

    python3 checkproof.py PLAN.json [MILLIONS]

It exits with 0 if every claim is proven, 1 if not, and 2 if the plan cannot be read. A question
gets MILLIONS million steps of work, by default 5. The terms are those of docs/proofs.md.
"""

from __future__ import annotations

import contextlib
import functools
import heapq
import itertools
import json
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

Json = dict[str, Any]
Limit = int | float  # a whole number, or INF
INF = math.inf
WHOLE_RISK = 10**10  # the risk of an element that is never up
SORTS = ("srlg", "node", "link")
PAID_ONCE = ("srlg:", "near:")  # A path may meet these elements again.

# Anything else is refused, since it might change what an answer is. A new rule on one path
# goes in Question.own_rules or Question.fits, and one on a whole answer in Question.broken.
FIELDS = """paths disjoint minimize max_delay max_backup_delay max_total_delay max_skew max_hops max_labels max_loss
    bandwidth both_ways avoid_nodes avoid_links avoid_srlgs avoid_tags need_tags via keep shortest_first
    from_any to_any any_tags max_sums min_delay min_availability min_separation end_radius fallback group rate deadline alpha beta value"""
NODE_KEYS = "id srlg cost lon lat x y address sid battery transit delay availability"
LINK_KEYS = """id from to cost delay km capacity loss srlg tags directed cost_back delay_back capacity_back label label_back
    igp igp_back geometry build_cost extra availability"""


class Refused(Exception):
    """The proof does not show what is claimed."""


def tags_from(link: Json, end: str) -> set[str]:
    """A tag such as "leased from Lyon" is also the tag "leased" of the direction that leaves Lyon."""
    return {form for tag in link.get("tags", []) for form in (tag, tag.removesuffix(f" from {end}"))}


def need(condition: object, otherwise: str) -> None:
    if not condition:
        raise Refused(otherwise)


def known(item: Json, keys: str) -> Json:
    for key in item:
        need(key in keys.split(), f"this checker does not know {key!r}")
    return item


def natural(value: object) -> int:
    if type(value) is not int or not 0 <= value < 2**63:
        raise Refused(f"{value!r} is not a whole number from 0 to 2**63 - 1")
    return value


def exact(value: object, scale: int = 1) -> Fraction:
    if not isinstance(value, int | Fraction) or value < 0:
        raise Refused(f"{value!r} is not a number of 0 or more")
    return Fraction(value) * scale


def number(text: str) -> Fraction:
    """Read a decimal exactly. A huge exponent would fill the memory."""
    need(abs(int(text.lower().partition("e")[2] or 0)) < 400, f"{text} is out of range")
    return Fraction(text)


def micros(demand: Json, key: str) -> Limit:
    return math.floor(exact(demand[key], 1000)) if key in demand else INF


Point = tuple[float, float, float]  # on the unit sphere
Segment = tuple[Point, Point]  # the shorter arc between them


def point(lon: Fraction, lat: Fraction) -> Point:
    east, north = math.radians(lon), math.radians(lat)
    return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)


def plus(a: Point, times: float, b: Point) -> Point:
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def unit(a: Point) -> Point:
    return plus((0, 0, 0), 1 / (math.hypot(*a) or 1), a)


def metres(a: Point, b: Point) -> float:
    return 2 * 6_371_000 * math.asin(min(1, math.dist(a, b) / 2))


def nearest(segment: Segment, p: Point) -> Point:
    """Project p onto the plane of the arc, and return that place if it is on the arc, or else the nearer end."""
    a, b = segment
    middle, across = unit(plus(a, 1, b)), unit(plus(b, -1, a))
    foot = unit(plus(plus((0, 0, 0), dot(p, middle), middle), dot(plus(p, -1, middle), across), across))
    ends = min(a, b, key=lambda end: math.dist(end, p))
    return foot if math.dist(foot, middle) < math.dist(a, middle) else ends


def apart(s: Segment, t: Segment) -> float:
    """Two arcs come closest at an end of one, or where one crosses the plane of the other."""
    along, a = plus(t[1], -1, t[0]), t[0]
    pole = a[1] * along[2] - a[2] * along[1], a[2] * along[0] - a[0] * along[2], a[0] * along[1] - a[1] * along[0]
    before, after = (dot(pole, plus(end, -1, a)) for end in s)
    crossing = [unit(plus(s[0], before / (before - after), plus(s[1], -1, s[0])))] if before * after < 0 else []
    return min(*(metres(p, nearest(t, p)) for p in (*s, *crossing)), *(metres(p, nearest(s, p)) for p in t))


def beyond(segment: Segment, centre: Point, radius: float) -> list[Segment]:
    """Return the parts of an arc that are farther than a radius from a centre."""
    if not radius or metres(segment[0], centre) - metres(*segment) > radius:
        return [segment]
    turns = sorted((nearest(segment, centre), nearest(segment, plus((0, 0, 0), -1, centre))), key=lambda p: math.dist(p, segment[0]))
    parts = []
    for a, b in itertools.pairwise((segment[0], *turns, segment[1])):  # Each piece passes the rim at most once.
        far, near = sorted((a, b), key=lambda p: -metres(p, centre))
        rim = far if metres(near, centre) <= radius else near
        while metres(far, centre) > radius and metres(rim, near) > 1e-7:
            middle = unit(plus(rim, 1, near))
            rim, near = (middle, near) if metres(middle, centre) > radius else (rim, middle)
        if metres(far, centre) > radius:
            parts.append((far, rim))
    return parts


class Ground:
    """The network beyond the end radius of some rows."""

    def __init__(self, net: Network, rows: list[Json]) -> None:
        demands = [row["demand"] for row in rows]
        self.net, self.least = net, float(max(exact(d.get("min_separation", 0)) for d in demands))
        radii = [exact(d.get("end_radius", 500)) for d in demands if d.get("min_separation") or "end_radius" in d]
        self.radius = float(min(radii, default=0))
        ends = {n for row in rows for key in ("from", "to") for n in row["demand"].get(f"{key}_any") or [row[key]]}
        self.centres = [self.site(n) for n in ends if self.least and "lon" in net.nodes[n]]
        self.parts: dict[str, list[tuple[Segment, float]]] = {}  # by link, each with its length

    def site(self, node: str) -> Point:
        return point(self.net.nodes[node]["lon"], self.net.nodes[node]["lat"])

    def outside(self, link: str) -> list[tuple[Segment, float]]:
        if link not in self.parts:
            saved = self.net.links[link]
            points = [point(*p) for p in saved.get("geometry", [])] or [self.site(saved["from"]), self.site(saved["to"])]
            parts = list(itertools.pairwise(points))
            for centre in self.centres:
                self.net.spend(len(parts))
                parts = [part for segment in parts for part in beyond(segment, centre, self.radius)]
            self.parts[link] = [(part, metres(*part)) for part in parts]
        return self.parts[link]

    def closer(self, these: list[str], those: list[str], limit: float) -> bool:
        """Tell whether two lists of links come within a limit. It halves the one that spreads wider."""
        pairs = [([p for link in these for p in self.outside(link)], [p for link in those for p in self.outside(link)])]
        while pairs:
            a, b = pairs.pop()
            self.net.spend(2 + (len(a) + len(b)) // 8)
            if not a or not b:
                continue
            centres = [parts[len(parts) // 2][0][0] for parts in (a, b)]
            spread = [max(math.dist(c, s[0]) * 6_371_000 + size for s, size in parts) for c, parts in zip(centres, (a, b), strict=True)]
            if math.dist(*centres) * 6_371_000 - sum(spread) >= limit:
                continue
            if len(a) == 1 or (len(b) > 1 and spread[1] > spread[0]):
                a, b = b, a
            if len(a) > 1:
                pairs += [(a[len(a) // 2 :], b), (a[: len(a) // 2], b)]
            elif apart(a[0][0], b[0][0]) < limit:
                return True
        return False

    def too_close(self, paths: dict[int, Path], tolerance: float) -> bool:
        links, limit = [[a.link for a in path] for path in paths.values()], max(self.least - tolerance, self.least / 4)
        return self.least > 0 and any(self.closer(a, b, limit) for a, b in itertools.combinations(links, 2))

    def members(self, element: str) -> set[str]:
        """Check that only one path can hold a far or near element, and return the links and nodes that make it."""
        sort, _, rest = element.partition(":")
        members = {rest} if sort == "far" else {f"link:{link}" for link in json.loads(rest)}
        need(self.least and members <= self.net.elements, f"{element!r} is unknown")
        if rest.startswith("node:"):
            holds = all(metres(self.site(rest.removeprefix("node:")), centre) > self.radius for centre in self.centres)
        else:
            pairs = itertools.combinations_with_replacement([e.removeprefix("link:") for e in members], 2)
            holds = not rest.startswith("srlg:") and all(self.closer([a], [b], self.least) for a, b in pairs)
        need(holds, f"two paths could hold {element!r}")
        return members


class Arc(NamedTuple):
    """A link in one direction."""

    tail: str
    head: str
    link: str
    cost: int
    delay: int
    hops: int
    capacity: Fraction | float
    capacity_back: Fraction | float  # -1 if the link is one-way
    delay_back: int


Path = tuple[Arc, ...]
Amount = Callable[[Arc], int]


class Network:
    def __init__(self, saved: Json, work: int) -> None:
        self.nodes = {n["id"]: known(n, NODE_KEYS) for n in saved["nodes"]}
        self.links = {link["id"]: known(link, LINK_KEYS) for link in saved["links"]}
        need(len(self.links) == len(saved["links"]) and len(self.nodes) == len(saved["nodes"]), "an id is repeated")
        self.work = self.work_left = work
        self.cost_scale = 1
        self.elements = {f"node:{n}" for n in self.nodes} | {f"link:{link}" for link in self.links}
        for item in saved["nodes"] + saved["links"]:
            self.elements.update(f"srlg:{name}" for name in item.get("srlg", []))
            while any(exact(item.get(key, 0), self.cost_scale).denominator > 1 for key in ("cost", "cost_back")):
                self.cost_scale *= 10
        rated = (("node", saved["nodes"]), ("link", saved["links"]), ("srlg", saved.get("srlgs", [])))
        self.up = {f"{sort}:{e['id']}": exact(e["availability"]) / 100 for sort, items in rated for e in items if "availability" in e}
        need(all(share <= 1 for share in self.up.values()), "an availability is above 100")
        self.members = Counter(f"srlg:{name}" for item in saved["nodes"] + saved["links"] for name in set(item.get("srlg", [])))
        self.timed = all("delay" in link for link in saved["links"])
        self.node_delay = {n: exact(node.get("delay", 0), 1000) for n, node in self.nodes.items()}
        need(all(delay.denominator == 1 for delay in self.node_delay.values()), "a delay is not in whole microseconds")
        self.out: dict[str, list[Arc]] = {n: [] for n in self.nodes}
        for link in saved["links"]:
            sides = [{key: link.get(key + side, link.get(key)) for key in ("cost", "delay", "capacity")} for side in ("", "_back")]
            ends = link["from"], link["to"]
            room = [INF if side["capacity"] is None else exact(side["capacity"]) for side in sides]
            for i in range(1 if link.get("directed") else 2):
                cost, delay = int(exact(sides[i]["cost"], self.cost_scale)), exact(sides[i]["delay"] or 0, 1000)
                need(delay.denominator == 1, "a delay is not in whole microseconds")
                delay_back = int(exact(sides[1 - i]["delay"] or 0, 1000))
                back = -1 if link.get("directed") else room[1 - i]
                self.out[ends[i]].append(Arc(ends[i], ends[1 - i], link["id"], cost, int(delay), 1, room[i], back, delay_back))

    @functools.cached_property
    def routers(self) -> Routers:
        return Routers(self)

    def spend(self, work: int) -> None:
        self.work_left -= work
        need(self.work_left >= 0, "it takes more work to check than the limit allows")

    def risk(self, link: str, inner: list[str]) -> int:
        """Add up how often a link and the node after it are down. A group's share is split among its members."""
        items = {f"link:{link}": self.links[link]} | {f"node:{n}": self.nodes[n] for n in inner}
        parts = [*items, *(f"srlg:{name}" for item in items.values() for name in set(item.get("srlg", [])))]
        return sum(math.floor((1 - self.up[e]) * WHOLE_RISK / (self.members[e] or 1)) for e in parts if e in self.up)

    def availability(self, services: list[set[str]]) -> Fraction:
        """Find the chance that all the elements of some set are up, by inclusion and exclusion."""
        need(len(services) <= 12, "the paths are too many for an availability")
        chance = Fraction(0)
        for size in range(1, len(services) + 1):
            for some in itertools.combinations(services, size):
                elements = set[str]().union(*some) & self.up.keys()
                self.spend(1 + len(elements))
                chance -= (-1) ** size * math.prod(self.up[e] for e in elements)
        return chance

    def value(self, a: Arc, column: str) -> Fraction:
        """Return an arc's number in a column that max_sums names."""
        link = self.links[a.link]
        side = "" if a.tail == link["from"] else "_back"
        own = link.get(column + side, link.get(column, 0 if column == "loss" else None))
        value = own if column in ("km", "cost", "delay", "loss", "capacity") else link.get("extra", {}).get(column)
        need(value is not None, f"link {a.link!r} has no number for {column}")
        return exact(value)

    def follow(self, source: str, path: Path, links: list[str]) -> Path:
        """Continue a path from a node over links, without a loop."""
        for link in links:
            visited = [source, *(a.head for a in path)]
            self.spend(len(visited) // 16 + 1)
            arcs = [a for a in self.out[visited[-1]] if a.link == link and a.head not in visited]
            need(arcs, f"link {link!r} does not lead from {visited[-1]!r} to a new node")
            path += (arcs[0],)
        return path


class Stack(NamedTuple):
    """The fewest segments that name a walk."""

    size: Limit = 0
    anchor: str | None = None  # where the last one starts, if it is a forced stretch

    def covers(self, other: Stack) -> bool:
        return self.size < other.size or (self.size == other.size and other.anchor in (None, self.anchor))


class Routers:
    """How packets are forwarded: over all links, whatever a demand avoids."""

    def __init__(self, net: Network) -> None:
        self.net = net
        labelled = any(link.get("label") or link.get("label_back") for link in net.links.values())
        numbered = any("sid" in node for node in net.nodes.values())
        self.with_sid = {n for n, node in net.nodes.items() if node.get("sid") or not numbered}
        self.with_label: set[Arc] = set()
        self.into: dict[str, list[tuple[Arc, int]]] = {n: [] for n in net.nodes}
        for a in (a for arcs in net.out.values() for a in arcs if a.tail != a.head):
            link = net.links[a.link]
            side = "" if a.tail == link["from"] else "_back"
            metric = exact(link.get("igp" + side, link.get("igp", Fraction(a.cost, net.cost_scale))), 10**9)
            self.into[a.head].append((a, math.floor(metric + Fraction(1, 2))))
            if link.get("label" + side) or not labelled:
                self.with_label.add(a)
        self.known: dict[str, dict[str, Arc]] = {}

    def finals(self, target: str) -> dict[str, Arc]:
        """Return the last arc of each node's forced stretch to the target, for those that have one."""
        if target in self.known:
            return self.known[target]
        self.net.spend(len(self.net.links))
        far: dict[str, int] = {}
        queue = [(0, target)]
        while queue:
            length, node = heapq.heappop(queue)
            if node not in far:
                far[node] = length
                for a, metric in self.into[node]:
                    heapq.heappush(queue, (length + metric, a.tail))
        hops = [a for node in far for a, metric in self.into[node] if a.tail != target and far[a.tail] == metric + far[node]]
        choices, finals = Counter(a.tail for a in hops), self.known.setdefault(target, {})
        for a in hops:  # A router's only next hop comes after that of the next router.
            if choices[a.tail] == 1 and a.head in self.with_sid and (a.head == target or a.head in finals):
                finals[a.tail] = finals.get(a.head, a)
        return finals

    def push(self, stack: Stack, a: Arc) -> Stack:
        finals = self.finals(a.head)
        if stack.anchor is not None and finals.get(stack.anchor) == a:
            return stack
        if finals.get(a.tail) == a:
            return Stack(stack.size + 1, a.tail)
        return Stack(stack.size + 1 if a in self.with_label else INF)

    def may_end(self, stack: Stack, node: str, target: str, most: Limit) -> bool:
        if stack.size != most or node == target:
            return stack.size <= most
        finals = self.finals(target)
        return stack.anchor in finals and finals.get(node) == finals[stack.anchor]


@dataclass
class Rules:
    """The own rules of a path between two nodes."""

    source: str
    target: str
    sums: list[tuple[Amount, Limit]]  # an amount on each arc, and the bound on their total; delay is first
    cost: Amount
    least_delay: int = 0
    most_segments: Limit = INF
    arcs: dict[Arc, tuple[str, ...]] = field(default_factory=dict)  # those allowed, with the elements that each adds
    least_arriving: Fraction = Fraction(0)  # the share of packets
    least_up: Fraction = Fraction(0)  # the share of the time, if the path is its service alone
    risk_sum: int = 0  # which of the sums is the risk, if any is
    via: tuple[str, ...] = ()
    keep: Path = ()
    ends: tuple[str, ...] = ()  # the elements that it holds for its ends
    guides: list[dict[tuple[int, str], int]] = field(default_factory=list)

    def passed(self, stops: int, node: str) -> int:
        while stops < len(self.via) and self.via[stops] == node:
            stops += 1
        return stops

    def needs(self, path: Path) -> set[str]:
        """Return the elements that must be up."""
        return set[str]().union(*(self.arcs[a] for a in path))

    def held(self, path: Path) -> set[str]:
        return self.needs(path).union(self.ends)


def way_of(ways: list[Rules], path: Path) -> Rules | None:
    """Return the rules for the ends of a path, if it may have those."""
    ends = (path[0].tail, path[-1].head) if path else (ways[0].source, ways[0].source)
    return next((rules for rules in ways if (rules.source, rules.target) == ends), None)


def ends_of(row: Json, side: str) -> list[str]:
    listed = list(dict.fromkeys(row["demand"].get(f"{side}_any", [])))
    need(not (listed and row.get(side)), f"it has both {side} and {side}_any")
    return listed or [row[side]]


class Slot(NamedTuple):
    """What a case asks of one path."""

    twin: bool = False
    earliest: Limit = 0
    latest: Limit = INF
    start: Path = ()
    bans: frozenset[str] = frozenset()
    least_risk: int = 0
    most_risk: Limit = INF


@dataclass(frozen=True)
class Case:
    limits: dict[str, Limit]  # by sort, and on "cost"
    slots: tuple[Slot, ...]
    shared: frozenset[str] = frozenset()

    def spare(self, sort: str) -> Limit:
        return self.limits.get(sort, INF if sort in SORTS else 0) - sum(sort_of(e) == sort for e in self.shared)


def sort_of(element: str) -> str:
    return element.partition(":")[0]


class Label(NamedTuple):
    """A walk from the source."""

    weight: int
    totals: tuple[int, ...]
    arriving: Fraction | int
    paid: frozenset[str]  # risk groups
    seen: frozenset[str]  # among the nodes that it may not repeat
    stops: int
    node: str
    last: tuple[Arc, Any] | None  # its last arc, and the same for the label before
    stack: Stack = Stack()


class Question:
    def __init__(self, net: Network, rows: list[Json]) -> None:
        self.net = net
        demands = [known(row["demand"], FIELDS) for row in rows]
        first = demands[0]
        measures = {d.get("minimize", "cost") for d in demands}
        need(len(measures) == 1, "the rows minimize different measures")
        measure = measures.pop()
        self.scale = {"cost": net.cost_scale, "delay": 1000, "hops": 1}[measure]
        self.measure = measure
        timed = measure == "delay" or any("delay" in key or "skew" in key for d in demands for key in d)
        need(net.timed or not timed, "a link's delay is not known")
        forbidden = {sort for d in demands for sort in d.get("disjoint", [])} | {"link"}
        need(forbidden <= set(SORTS), "disjoint names an unknown sort")
        self.forbidden = [sort for sort in SORTS if sort in forbidden]
        self.any_answer: dict[str, Limit] = {} if any(d.get("fallback") for d in demands) else dict.fromkeys(self.forbidden, 0)
        self.ground = Ground(net, rows)
        self.shown: set[str] = set()  # the far and near elements that have been checked
        self.max_total: Limit = INF
        self.max_skew: Limit = INF
        self.least_up = Fraction(0)  # of several paths together
        self.listed: set[frozenset[str]] = set()  # the links of the answers that do not count
        if first.get("group"):
            self.paths, self.twins = [self.ways(row, True, True) for row in rows], len(rows)
            ends: set[str] = set()
            for ways in self.paths:
                first_held = {f"node:{ways[0].source}", f"node:{ways[0].target}"} - ends - set(ways[0].ends)
                ends |= first_held
                for rules in ways:
                    rules.ends += tuple(first_held)
            return
        count = natural(first.get("paths") or 2)
        need(count <= 1000, "it asks for too many paths")
        self.max_total, self.max_skew = micros(first, "max_total_delay"), micros(first, "max_skew")
        self.least_up = exact(first.get("min_availability", 0) if count > 1 else 0) / 100
        self.twins = int("max_backup_delay" in first or any(first.get(key) for key in ("via", "keep", "shortest_first")))
        primary = self.ways(rows[0], True, count == 1)
        self.paths = [primary] + [self.ways(rows[0], False, False) if self.twins else primary] * (count - 1)

    def ways(self, row: Json, primary: bool, only: bool) -> list[Rules]:
        """Return the own rules of a path for each pair of ends that it may have."""
        d, sources, targets = row["demand"], ends_of(row, "from"), ends_of(row, "to")
        need(len(sources + targets) == 2 or set(sources).isdisjoint(targets), "a node is at both ends")
        ways = [self.own_rules(row, source, target, primary, only) for source in sources for target in targets]
        if not primary or sources == targets:
            return ways
        keep, least = self.follow(ways, (), d.get("keep", [])), INF
        for rules in ways:
            rules.via, rules.keep = tuple(d.get("via", [])), keep
        if d.get("shortest_first") and not keep:
            for rules in ways:
                while (cost := self.lighter(rules, Slot(), (1, 0), {}, least)) is not None:
                    least = cost
            for rules in ways:
                rules.sums, rules.guides = [*rules.sums, (rules.cost, least)], []
        return ways

    def follow(self, ways: list[Rules], path: Path, links: list[str]) -> Path:
        """Continue a path from whichever source it has."""
        *others, last = [path[0].tail] if path else dict.fromkeys(rules.source for rules in ways)
        for source in others:
            with contextlib.suppress(Refused):
                return self.net.follow(source, path, links)
        return self.net.follow(last, path, links)

    def own_rules(self, row: Json, source: str, target: str, primary: bool, only: bool) -> Rules:
        net, d = self.net, row["demand"]
        need(source in net.nodes and target in net.nodes, "an end is not in the network")
        bound = micros(d, "max_backup_delay" if not primary and "max_backup_delay" in d else "max_delay")
        at_node = {n: int(delay) for n, delay in net.node_delay.items() if delay and n != target}
        amounts: dict[str, Amount] = {
            "cost": lambda a: a.cost,
            "delay": lambda a: a.delay + at_node.get(a.head, 0),
            "hops": lambda a: a.hops,
        }
        most_delay = min(bound, micros(d, "max_total_delay")) if only else bound
        rules = Rules(source, target, [(amounts["delay"], most_delay)], amounts[self.measure])
        if source == target:
            return rules
        rules.ends = tuple(f"node:{end}" for end, side in ((source, "from"), (target, "to")) if len(ends_of(row, side)) > 1)
        rules.least_delay = math.ceil(exact(d.get("min_delay", 0), 1000))
        closed = {n for n, node in net.nodes.items() if node.get("transit") is False}.union(ends_of(row, "from"), ends_of(row, "to"))
        avoided = {f"{sort}:{name}" for sort in SORTS for name in d.get(f"avoid_{sort}s", [])}
        bandwidth, avoid_tags, need_tags = exact(d.get("bandwidth", 0)), set(d.get("avoid_tags", [])), set(d.get("need_tags", []))
        any_tags = set(d.get("any_tags", []))
        net.spend(len(net.links) + len(net.nodes))
        for a in (a for arcs in net.out.values() for a in arcs if a.tail != a.head):
            if (a.tail in closed and a.tail != source) or (a.head in closed and a.head != target):
                continue
            link, inner = net.links[a.link], [a.head] if a.head != target else []
            risks = {f"srlg:{name}" for item in [link, *(net.nodes[n] for n in inner)] for name in item.get("srlg", [])}
            adds = (f"link:{a.link}", *(f"node:{n}" for n in inner), *risks)
            ways = [tags_from(link, end) for end in ((a.tail, a.head) if d.get("both_ways") else (a.tail,))]
            tagged = all(avoid_tags.isdisjoint(tags) and need_tags.issubset(tags) and (any_tags & tags or not any_tags) for tags in ways)
            carries = a.capacity >= bandwidth and (not d.get("both_ways") or a.capacity_back >= bandwidth)
            if tagged and carries and avoided.isdisjoint((*adds, f"node:{source}", f"node:{target}")):
                rules.arcs[a] = adds
        if d.get("both_ways") and bound < INF:
            rules.sums.append((lambda a: a.delay_back + at_node.get(a.head, 0), bound))
        if "max_hops" in d:
            rules.sums.append((lambda a: a.hops, natural(d["max_hops"])))
        if "max_labels" in d:
            rules.most_segments = natural(d["max_labels"])
        rules.least_arriving = 1 - exact(d.get("max_loss", 100)) / 100
        if least_up := exact(d.get("min_availability", 0)) / 100:
            net.spend(4 * len(rules.arcs))
            amount = {a: net.risk(a.link, [a.head] if a.head != target else []) for a in rules.arcs}
            rules.least_up, rules.risk_sum = least_up if only else Fraction(0), len(rules.sums)
            rules.sums.append((amount.__getitem__, math.floor((1 - least_up) / least_up * WHOLE_RISK) if only else INF))
        for column, _, most in (item.rpartition("=") for item in d.get("max_sums", [])):
            net.spend(len(rules.arcs))
            values = {a: net.value(a, column) for a in rules.arcs}
            scale = math.lcm(*(value.denominator for value in values.values()))
            rules.sums.append(({a: int(value * scale) for a, value in values.items()}.__getitem__, math.floor(exact(number(most), scale))))
        return rules

    def arriving(self, a: Arc) -> Fraction:
        return 1 - exact(self.net.links[a.link].get("loss", 0)) / 100

    def fits(self, rules: Rules, path: Path) -> bool:
        """Tell whether a loop-free path from the source meets the own rules."""
        self.net.spend(len(path) + 1)
        node, stops = rules.source, rules.passed(0, rules.source)
        for a in path:
            node, stops = a.head, rules.passed(stops, a.head)
        return (
            node == rules.target
            and (not path or path[0].tail == rules.source)
            and stops == len(rules.via)
            and rules.keep in ((), path)
            and all(a in rules.arcs for a in path)
            and all(sum(map(amount, path)) <= most for amount, most in rules.sums)
            and sum(map(rules.sums[0][0], path)) >= rules.least_delay
            and (rules.most_segments == INF or functools.reduce(self.net.routers.push, path, Stack()).size <= rules.most_segments)
            and (rules.least_up <= 0 or self.net.availability([rules.needs(path)]) >= rules.least_up)
            and (rules.least_arriving <= 0 or math.prod(map(self.arriving, path)) >= rules.least_arriving)
        )

    def way(self, i: int, path: Path) -> Rules:
        """Return the rules of a whole path, or rules that it breaks."""
        return way_of(self.paths[i], path) or self.paths[i][0]

    def broken(self, paths: dict[int, Path], limits: dict[str, Limit]) -> bool:
        """Tell whether no answer within the limits can contain these whole paths."""
        if not all(self.fits(self.way(i, path), path) for i, path in paths.items()):
            return True
        routes = [tuple(a.link for a in path) for path in paths.values() if path]
        delays = [sum(map(self.way(i, path).sums[0][0], path)) for i, path in paths.items()] or [0]
        if len(set(routes)) < len(routes) or sum(delays) > self.max_total or max(delays) - min(delays) > self.max_skew:
            return True
        if self.least_up and len(paths) == len(self.paths):
            needed = [self.way(i, path).needs(path) for i, path in paths.items()]
            if self.net.availability(needed) < self.least_up:
                return True
        figures = self.figures(paths)
        return any(figures[name] > most for name, most in limits.items())

    def figures(self, paths: dict[int, Path]) -> Counter[str]:
        """Count the shared elements of each sort, and the cost."""
        holders = Counter(e for i, path in paths.items() for e in self.way(i, path).held(path))
        figures = Counter(sort_of(e) for e, count in holders.items() if count > 1)
        figures["cost"] = sum(self.way(i, path).cost(a) for i, path in paths.items() for a in path)
        return figures

    def answer(self, links: list[list[str]]) -> dict[int, Path]:
        need(len(links) == len(self.paths), "the number of paths is wrong")
        paths = {i: self.follow(ways, (), links[i]) for i, ways in enumerate(self.paths)}
        need(not self.broken(paths, self.any_answer), "the paths are no answer to the demand")
        need(not self.ground.too_close(paths, 0.01), "the paths come too close")
        return paths

    def claim(self, rows: list[Json]) -> list[dict[str, Limit]]:
        """Check what the rows state, and return the limits of the cases that would hold a better answer."""
        status = rows[0]["status"]
        need(claims(rows[0]) and all(row["status"] == status for row in rows), "it makes no claim that a proof could show")
        if status == "infeasible":
            return [self.any_answer]
        figures, lower = self.figures(self.stated(rows)), math.ceil(sum(exact(row["lower_bound"], self.scale) for row in rows))
        need(lower == figures["cost"] if status == "optimal" else lower <= figures["cost"], "the lower bound does not fit the cost")
        need(status == "relaxed" or not any(figures[sort] for sort in self.forbidden), "the paths share what they may not")
        figures["cost"], order = lower, [*self.forbidden, "cost"]
        return [{**{same: figures[same] for same in order[:i]}, name: figures[name] - 1} for i, name in enumerate(order) if figures[name]]

    def stated(self, rows: list[Json]) -> dict[int, Path]:
        """Return the rows' paths, if they are an answer with the figures that are given."""
        stated = [p for row in rows for p in row.get("paths") or [{"nodes": [row["from"]], "links": []}] * (len(self.paths) // len(rows))]
        paths = self.answer([p["links"] for p in stated])
        for i, p in enumerate(stated):
            need(p["nodes"] == [self.way(i, paths[i]).source, *(a.head for a in paths[i])], "a path's nodes are not those of its links")
            need(exact(p.get("delay", 0), 1000) == sum(map(self.way(i, paths[i]).sums[0][0], paths[i])), "a path's delay is wrong")
            need(exact(p.get("cost", 0), self.net.cost_scale) == sum(a.cost for a in paths[i]), "a path's cost is wrong")
        need(sum(exact(row["cost"], self.scale) for row in rows) == self.figures(paths)["cost"], "the cost is wrong")
        return paths

    def alternatives(self, rows: list[Json], no_more: bool) -> list[dict[str, Limit]]:
        """Check the list of answers, and return the limits of the case that would hold one that it skips."""
        last: dict[str, Limit] = {}
        for others in [rows, *zip(*(row["alternatives"] for row in rows), strict=True)]:
            paths = self.stated([row | other for row, other in zip(rows, others, strict=True)])
            figures, links = self.figures(paths), links_of(paths)
            in_order = all(figures[name] >= most if name == "cost" else figures[name] == most for name, most in last.items())
            need(in_order and links not in self.listed, "an alternative is out of order, or has the links of an answer before it")
            last = {name: figures[name] for name in (*self.forbidden, "cost")}
            self.listed.add(links)
        last["cost"] = INF if no_more else last["cost"] - 1
        return [last] if last["cost"] >= 0 else []

    def excluded(self, case: Case) -> bool:
        """Tell whether the least risks of a case, or its whole paths, leave it no answer that counts."""
        down = math.prod(Fraction(slot.least_risk, slot.least_risk + WHOLE_RISK) for slot in case.slots if self.least_up)
        whole = {i: slot.start for i, slot in enumerate(case.slots) if self.whole(i, slot)}
        if down > 1 - self.least_up or (len(whole) == len(self.paths) and links_of(whole) in self.listed):
            return True
        return self.broken(whole, case.limits) or self.ground.too_close(whole, 0)

    def close(self, cases: list[dict[str, Limit]], steps: list[Json]) -> None:
        slots = tuple(Slot(i >= self.twins, 0, ways[0].sums[0][1], ways[0].keep) for i, ways in enumerate(self.paths))
        still_open = [Case(limits, slots) for limits in reversed(cases)]
        for step in steps:
            need(still_open, "a step has no case left to close")
            case = still_open.pop()
            self.net.spend(sum(4 + len(slot.bans) for slot in case.slots) + len(case.shared))
            if known(step, "rule path element link cost delay risk prices floors")["rule"] == "bound":
                self.bound(step, case)
            elif step["rule"] == "broken":
                need(self.excluded(case), "the paths that are fixed break no rule")
            else:
                still_open += reversed(self.split(step, case))
        need(not still_open, "the steps end with a case still open")

    def whole(self, i: int, slot: Slot) -> bool:
        return way_of(self.paths[i], slot.start) is not None

    def unshared(self, element: str, case: Case) -> str:
        if sort_of(element) in ("far", "near") and element not in self.shown:
            members = self.ground.members(element)
            self.shown.add(element)
            for rules in {id(rules): rules for ways in self.paths for rules in ways}.values():
                self.net.spend(len(rules.arcs) // 8)
                rules.arcs.update({a: (*adds, element) for a, adds in rules.arcs.items() if not members.isdisjoint(adds)})
        usable = element in self.shown or (element in self.net.elements and element not in case.shared)
        need(usable, f"{element!r} is unknown, or known to be shared")
        return element

    def split(self, step: Json, case: Case) -> list[Case]:
        i = natural(step["path"])
        own, yes, more = case.slots[i], list(case.slots), []
        bans: set[str] = set()
        earliest = risk = 0
        if step["rule"] == "hold":
            bans = {self.unshared(step["element"], case)}
            yes = [slot if j == i else slot._replace(bans=slot.bans | bans) for j, slot in enumerate(yes)]
            if case.spare(sort_of(step["element"])) > 0:
                more = [replace(case, shared=case.shared | bans)]
        elif step["rule"] == "next":
            need(not self.whole(i, own), "the path has reached its target")
            bans, yes[i] = {f"link:{step['link']}"}, own._replace(start=self.follow(self.paths[i], own.start, [step["link"]]))
        elif step["rule"] == "safer":
            need(self.least_up, "safer needs a min_availability of several paths")
            risk, yes[i] = natural(step["risk"]) + 1, own._replace(most_risk=min(own.most_risk, step["risk"]))
        else:
            need(step["rule"] == "within", f"{step['rule']!r} is not a rule")
            earliest, yes[i] = natural(step["delay"]) + 1, own._replace(latest=min(own.latest, step["delay"]))
        yes[i] = yes[i]._replace(twin=False)
        no = [
            slot._replace(bans=slot.bans | bans, earliest=max(slot.earliest, earliest), least_risk=max(slot.least_risk, risk))
            if j == i or (own.twin and slot.twin)
            else slot
            for j, slot in enumerate(case.slots)
        ]
        return [replace(case, slots=tuple(no)), replace(case, slots=tuple(yes)), *more]

    def bound(self, step: Json, case: Case) -> None:
        per_cost, per_delay = natural(step.get("cost", 0)), natural(step.get("delay", 0))
        prices = {self.unshared(e, case): natural(price) for e, price in step.get("prices", {}).items()}
        floors = [natural(floor) for floor in step["floors"]]
        need(len(floors) == len(self.paths), "the number of floors is wrong")
        most = (per_cost and per_cost * case.limits.get("cost", INF)) + (per_delay and per_delay * self.max_total) + sum(prices.values())
        for sort in SORTS:
            dearest = sorted((price for e, price in prices.items() if sort_of(e) == sort), reverse=True)
            most += (len(floors) - 1) * sum(dearest[: int(min(case.spare(sort), len(dearest)))])
        need(sum(floors) > most, f"the floors add up to {sum(floors)}, which is not above {most}")
        lows, highs, done = [slot.earliest for slot in case.slots], [slot.latest for slot in case.slots], set()
        for ways, slot, floor in zip(self.paths, case.slots, floors, strict=True):
            self.net.spend(len(floors))
            earliest = max(slot.earliest, max(lows) - self.max_skew)
            latest = min(slot.latest, min(highs) + self.max_skew, self.max_total - (sum(lows) - slot.earliest))
            for rules in (rules for rules in ways if (id(rules), slot, floor) not in done):
                done.add((id(rules), slot, floor))
                weight = self.lighter(rules, slot._replace(earliest=earliest, latest=latest), (per_cost, per_delay), prices, floor)
                need(weight is None, f"a path can weigh {weight}, which is under its floor of {floor}")

    def distances(self, rules: Rules, amounts: dict[Arc, int], limit: Limit) -> dict[tuple[int, str], int]:
        """Find the least amount to the target, by stops passed and node, where that is under a limit."""
        into, least = defaultdict(list), {}
        for a in amounts:
            into[a.head].append(a)
        queue = [(0, len(rules.via), rules.target)]
        while queue and queue[0][0] < limit:
            far, stops, node = heapq.heappop(queue)
            if (stops, node) not in least:
                self.net.spend(1 + len(into[node]))
                least[stops, node] = far
                if stops > 0 and rules.via[stops - 1] == node:
                    heapq.heappush(queue, (far, stops - 1, node))
                for a in into[node]:
                    heapq.heappush(queue, (far + amounts[a], stops, a.tail))
        return least

    def lighter(self, rules: Rules, slot: Slot, rates: tuple[int, int], prices: dict[str, int], floor: Limit) -> int | None:
        """Return the weight of some path that meets the rules and the slot, if one weighs less than the floor.

        The rates weigh cost and delay.
        """
        if slot.earliest > slot.latest or not slot.bans.isdisjoint(rules.ends) or (slot.start and slot.start[0].tail != rules.source):
            return None
        rules.guides = rules.guides or [self.distances(rules, {a: of(a) for a in rules.arcs}, most + 1) for of, most in rules.sums]
        self.net.spend(len(rules.arcs))
        leaves, enters = {a.tail: a for a in slot.start}, {a.head: a for a in slot.start}
        delay = rules.sums[0][0]
        weights = {  # Risk groups are left out, since they are paid once.
            a: rates[0] * rules.cost(a) + rates[1] * delay(a) + sum(prices.get(e, 0) for e in adds if not e.startswith(PAID_ONCE))
            for a, adds in rules.arcs.items()
            if slot.bans.isdisjoint(adds) and leaves.get(a.tail, a) == a and enters.get(a.head, a) == a
        }
        to_go = self.distances(rules, weights, floor)
        bounds = [min(rules.sums[0][1], slot.latest), *(most for _, most in rules.sums[1:])]
        if rules.risk_sum:
            bounds[rules.risk_sum] = min(bounds[rules.risk_sum], slot.most_risk)
        once: set[str] = set()

        def after(label: Label) -> Iterator[Label]:
            for a in self.net.out[label.node]:
                self.net.spend(4)
                state = rules.passed(label.stops, a.head), a.head
                if a not in weights or state not in to_go or a.head in label.seen:
                    continue
                risks = {e for e in rules.arcs[a] if e in prices and e.startswith(PAID_ONCE)} - label.paid
                weight = label.weight + weights[a] + sum(prices[e] for e in risks)
                totals = tuple(total + of(a) for total, (of, _) in zip(label.totals, rules.sums, strict=True))
                arriving = label.arriving * self.arriving(a) if rules.least_arriving > 0 else 1
                within = all(t + guide.get(state, most + 1) <= most for t, guide, most in zip(totals, rules.guides, bounds, strict=True))
                if within and weight + to_go[state] < floor and arriving >= rules.least_arriving:
                    stack = label.stack
                    if rules.most_segments < INF:
                        stack = self.net.routers.push(stack, a)
                        if not self.net.routers.may_end(stack, a.head, rules.target, rules.most_segments):
                            continue
                    paid, seen = label.paid | risks if risks else label.paid, label.seen | {a.head} if a.head in once else label.seen
                    yield Label(weight, totals, arriving, paid, seen, *state, (a, label.last), stack)

        def dominates(x: Label, y: Label) -> bool:
            self.net.spend(1)
            no_worse = all(s <= t for s, t in zip(x.totals, y.totals, strict=True)) and x.arriving >= y.arriving and x.seen <= y.seen
            return no_worse and x.stack.covers(y.stack) and x.weight + sum(prices[e] for e in y.paid - x.paid) <= y.weight

        def lightest_walk() -> Label | None:
            queue, labels = [(0, 0, 0)], [first]
            settled: dict[tuple[int, str], list[Label]] = defaultdict(list)
            while queue:
                label = labels[heapq.heappop(queue)[2]]
                if (label.stops, label.node) == (len(rules.via), rules.target):
                    return label
                if not any(dominates(rival, label) for rival in reversed(settled[label.stops, label.node])):
                    settled[label.stops, label.node].append(label)
                    for new in after(label):
                        heapq.heappush(queue, (new.weight + to_go[new.stops, new.node], new.totals[0], len(labels)))
                        labels.append(new)
            return None

        def meets(label: Label) -> bool:
            return label.node == rules.target and label.totals[0] >= slot.earliest and self.fits(rules, walk_of(label))

        for_ends, nothing = sum(prices.get(e, 0) for e in rules.ends), frozenset[str]()
        first = Label(for_ends, (0,) * len(bounds), 1, nothing, nothing, rules.passed(0, rules.source), rules.source, None)
        while first.weight < floor and (found := lightest_walk()) is not None:
            repeated = {node for node, visits in Counter(a.head for a in walk_of(found)).items() if visits > 1}
            if repeated:
                once |= repeated
                continue
            if meets(found):
                return found.weight
            once.update(self.net.nodes)  # List every loop-free path, with no dominance.
            stack = [first]
            while stack and not meets(stack[-1]):
                stack += after(stack.pop())
            return stack[-1].weight if stack else None
        return None


def walk_of(label: Label) -> Path:
    arcs, last = [], label.last
    while last:
        arcs.append(last[0])
        last = last[1]
    return tuple(reversed(arcs))


def links_of(paths: dict[int, Path]) -> frozenset[str]:
    return frozenset(a.link for path in paths.values() for a in path)


def claims(row: Json) -> bool:
    return row["status"] in ("optimal", "feasible", "infeasible") or (row["status"] == "relaxed" and "shared" in row)


def within(net: Network, rows: list[Json], bound: Limit) -> Question:
    """Pose the rows' question with a max_delay of so many microseconds."""
    new = {"max_delay": Fraction(int(bound), 1000)} if bound < INF else {}
    return Question(net, [{**row, "demand": {k: v for k, v in row["demand"].items() if k != "max_delay"} | new} for row in rows])


def check(net: Network, rows: list[Json], curve: list[Json], alternatives: int) -> None:
    """Check one question, which asked for so many alternatives. The curve is the whole frontier if the question is one of its steps."""
    net.work_left = net.work
    need("proof" in rows[0] and not any("proof" in row for row in rows[1:]), "it has no proof, or has one in the wrong place")
    proof, question = known(rows[0]["proof"], "steps below above until witness alternatives no_more"), Question(net, rows)
    cases = question.claim(rows)
    question.close(cases, proof["steps"])
    if "alternatives" in proof or ("alternatives" in rows[0] and not rows[0].get("alternatives_cut")):
        no_more = proof.get("no_more") is True
        need(no_more or len(rows[0]["alternatives"]) >= alternatives, "it does not show that there are no more alternatives")
        question.close(question.alternatives(rows, no_more), proof["alternatives"])
    for least in {micros(row.get("reason", {}), "least_max_delay") for row in rows} - {INF}:
        within(net, rows, least).answer(proof["witness"])
        if least > 0:
            within(net, rows, least - 1).close([question.any_answer], proof["below"])
    if not curve or rows[0]["status"] == "infeasible":
        return
    step, at = rows[0], [row is rows[0] for row in curve].index(True)
    bound = micros(step, "max_delay")
    need(bound == micros(step["demand"], "max_delay") < INF, "the step's max_delay is not that of its demand")
    if bound > 0 and at == 0:
        within(net, rows, bound - 1).close([question.any_answer], proof["below"])
    elif bound > 0 and curve[at - 1]["status"] != "unknown":
        tighter = within(net, rows, micros(curve[at - 1], "max_delay")).claim([curve[at - 1]])
        within(net, rows, bound - 1).close(tighter, proof["below"])
    if at == len(curve) - 1:
        until = natural(proof["until"]) if "until" in proof else INF
        need(until >= bound, "until is below the step's max_delay")
        within(net, rows, until).close(cases, proof["above"])


def main(args: list[str]) -> int:
    try:
        with open(args[0], encoding="utf-8") as file:
            plan = json.load(file, parse_float=number)
        need((plan["format"], plan["version"]) == ("routeproof-plan", 1), "it is not a plan of version 1")
        need(plan["kind"] in ("paths", "frontier"), "only paths and frontier have proofs")
        net = Network(plan["network"], int(args[1] if len(args) > 1 else 5) * 1_000_000)
        questions: dict[object, list[Json]] = defaultdict(list)
        for i, row in enumerate(plan["results"]):
            if row["status"] != "invalid":
                questions[row["demand"].get("group") or i].append(row)
    except (Refused, OSError, LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        print(f"The plan cannot be read: {error}" if args else __doc__, file=sys.stderr)
        return 2
    proven = refused = 0
    for rows in questions.values():
        try:
            if any(claims(row) or "proof" in row for row in rows):
                check(net, rows, plan["results"] if plan["kind"] == "frontier" else [], plan.get("options", {}).get("alternatives", 0))
                proven += len(rows)
        except (Refused, LookupError, TypeError, ValueError, AttributeError) as error:
            refused += len(rows)
            print(f"{rows[0].get('id')}: {error if isinstance(error, Refused) else f'it is malformed or incomplete: {error!r}'}")
    print(f"Proven: {proven}. Not proven: {refused}.")
    return 1 if refused else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
