"""Translates between a user's own nodes and edges and the names that the program knows them by."""

import itertools
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

from ._errors import InputError
from ._values import Node, is_list, plain

Edge: TypeAlias = tuple[Hashable, ...]

# The fields and options whose values name nodes.
ONE_NODE = {"from", "to", "source"}
NODES = {"via", "avoid_nodes", "to_any", "from_any", "targets"}


class Names:
    """The names of a network that has only text for its nodes and links, as a file has."""

    def __init__(self) -> None:
        self.name_of: dict[Node, str] = {}
        self.node_of: dict[str, Node] = {}

    def add(self, nodes: Iterable[Node]) -> None:
        """Names each node as it prints. Text keeps its name where another node prints the same."""
        for node in sorted(nodes, key=lambda node: not isinstance(node, str)):
            printed = " ".join(str(node).split()) or repr(node)
            choices = itertools.chain([printed], (f"{printed}#{n}" for n in itertools.count(2)))
            name = next(choice for choice in choices if choice not in self.node_of)
            self.name_of[node], self.node_of[name] = name, node

    def has(self, value: Any) -> bool:
        try:
            return value in self.name_of
        except TypeError:  # It cannot be hashed.
            return False

    def name(self, node: Any) -> Any:
        """A node that the network lacks goes as it prints, so that the program can suggest another."""
        if self.has(node):
            return self.name_of[node]
        return str(node) if is_list(node) else plain(node)

    def node(self, name: str) -> Node:
        return self.node_of.get(name, name)

    def edge(self, start: str, end: str, link: str) -> Edge:
        return self.node(start), self.node(end), link

    def is_edge(self, value: Any) -> bool:
        return False

    def links(self, edge: Any) -> list[Any]:
        """The ids of the links that an edge or an id stands for."""
        if not isinstance(edge, tuple):
            return [plain(edge)]
        if len(edge) != 3:
            raise InputError(f"{edge!r} names no link; give its id, or (u, v, id) as a path's edges do")
        return [edge[2]]

    def value(self, key: str, value: Any) -> Any:
        """The value of a field, an option or a column, as the program reads it."""
        if key in ONE_NODE:
            return self.name(value)
        if key in NODES and self.has(value):
            return [self.name(value)]
        if key == "fail":
            return [self._failure(failure) for failure in self._several(value)]
        if not is_list(value):
            return plain(value)
        if key in NODES:
            return [self.name(node) for node in value]
        if key in ("avoid_links", "keep"):
            return self._elements(self._several(value), nodes_too=key == "keep")
        # A table may have its ends under any header.
        return self.name(value) if self.has(value) else plain(value)

    def _several(self, value: Any) -> Sequence[Any]:
        is_one = not is_list(value) or self.has(value) or self.is_edge(value)
        return [value] if is_one else list(value)

    def _failure(self, elements: Any) -> list[Any]:
        return self._elements(self._several(elements), nodes_too=True)

    def _elements(self, items: Sequence[Any], *, nodes_too: bool) -> list[Any]:
        names = []
        for item in items:
            names += [self.name(item)] if nodes_too and self.has(item) else self.links(item)
        return names
