"""A NetworkX graph as a file of node-link JSON."""

import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._names import Edge, Names
from ._values import plain

# The reader would take these attributes for an element's name or ends.
NODE_KEYS = {"id", "name", "label"}
EDGE_KEYS = {"id", "source", "target", "from", "to"}


def is_graph(value: Any) -> bool:
    return hasattr(value, "is_multigraph") and hasattr(value, "edges")


class GraphNames(Names):
    """A link has its edge's `id` where those tell the links apart, and is numbered otherwise.

    Opposite arcs are paired here, as the reader would pair them, and get one id. So a
    link that is travelled backwards leads to the arc that the user would travel.
    """

    def __init__(self, graph: Any, alike: tuple[str, ...]) -> None:
        super().__init__()
        self.add(graph.nodes)
        self._directed: bool = graph.is_directed()
        rows = list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
        firsts = _first_arcs(rows, alike) if self._directed else range(len(rows))
        ids = _ids(rows, firsts)
        self.edge_of: dict[str, Edge] = {}
        self._back_of: dict[str, Edge] = {}
        for at, (row, link) in enumerate(zip(rows, ids, strict=True)):
            (self.edge_of if firsts[at] == at else self._back_of)[link] = row[:-1]
        self._links_of: dict[Edge, list[str]] | None = None

        name = self.name_of
        nodes = [{"id": name[node], **_attributes(data, NODE_KEYS)} for node, data in graph.nodes(data=True)]
        edges = [
            {"source": name[row[0]], "target": name[row[1]], "id": link, **_attributes(row[-1], EDGE_KEYS)}
            for row, link in zip(rows, ids, strict=True)
        ]
        self.text = json.dumps({"directed": self._directed, "nodes": nodes, "edges": edges}, separators=(",", ":"))

    def edge(self, start: str, end: str, link: str) -> Edge:
        edge = self.edge_of[link]
        if self.name_of[edge[0]] == start:
            return edge
        return self._back_of.get(link) or (edge[1], edge[0], *edge[2:])

    def is_edge(self, value: Any) -> bool:
        return isinstance(value, tuple) and len(value) in (2, 3) and self.has(value[0]) and value in self._index()

    def links(self, edge: Any) -> list[Any]:
        if not isinstance(edge, tuple):
            return [plain(edge)]
        if edge not in self._index():
            raise InputError(f"the graph has no edge {edge!r}; give (u, v), or (u, v, key) in a multigraph")
        return self._index()[edge]

    def _index(self) -> dict[Edge, list[str]]:
        """The links of each edge. A pair of nodes stands for all its parallel edges."""
        if self._links_of is None:
            index = defaultdict(list)
            for link, (u, v, *key) in [*self.edge_of.items(), *self._back_of.items()]:
                ways = {(u, v)} if self._directed else {(u, v), (v, u)}
                for spelling in ways | {(*way, *key) for way in ways}:
                    index[spelling].append(link)
            self._links_of = dict(index)
        return self._links_of


def _attributes(data: Mapping[Any, Any], reserved: set[str]) -> dict[str, Any]:
    return {str(key): plain(value) for key, value in data.items() if str(key).lower() not in reserved}


def _first_arcs(rows: list[Any], alike: tuple[str, ...]) -> list[int]:
    """For each arc, the position of its link's first. Arcs pair by id, then by equal values, then in order."""
    firsts = list(range(len(rows)))
    unpaired = [at for at, row in enumerate(rows) if not _is_one_way(row[-1])]
    for keys in (("id",), alike, ()):
        waiting: dict[Edge, list[int]] = defaultdict(list)
        paired = set()
        for at in unpaired:
            u, v, *_, data = rows[at]
            values = tuple(str(data.get(key)) for key in keys)
            if keys == ("id",) and values == ("None",):
                continue
            if waiting.get((v, u, values)):
                firsts[at] = waiting[v, u, values].pop(0)
                paired |= {at, firsts[at]}
            else:
                waiting[u, v, values].append(at)
        unpaired = [at for at in unpaired if at not in paired]
    return firsts


def _is_one_way(data: Any) -> bool:
    return any(data.get(key) for key in ("directed", "oneway", "one_way"))


def _ids(rows: list[Any], firsts: Any) -> list[str]:
    own = {at: row[-1].get("id") for at, row in enumerate(rows) if firsts[at] == at}
    texts = {at: str(link).strip() for at, link in own.items() if link is not None}
    if len(set(texts.values()) - {""}) < len(own):
        texts = {at: f"e{number}" for number, at in enumerate(own, 1)}
    return [texts[first] for first in firsts]
