"""A network in its child process, and the requests that go to it."""

import contextlib
import gzip
import json
import numbers
import os
import tempfile
import threading
import warnings
import weakref
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from ._answers import Findings, Message, Plan, Result
from ._child import Child
from ._errors import InputError, PlanWarning
from ._graph import GraphNames, is_graph
from ._names import Names
from ._values import File, csv_of, flags, is_frame, plain, with_index

if TYPE_CHECKING:
    import pandas

Rows: TypeAlias = "pandas.DataFrame | Iterable[Mapping[str, Any]] | File"
Deployed: TypeAlias = "Plan | Result | Rows"
Keywords: TypeAlias = dict[str, Any]
Self = TypeVar("Self", bound="Core")

HELD = "network"  # what the child calls its one network


class Core:
    """All of Network but the keywords, which are generated from the program's tables."""

    def __init__(self, source: Any, nodes: Any, cost: str | None, delay: str | None, reading: Keywords) -> None:
        self._names = Names()
        self._files: dict[str, str] = {}  # the text of each file that is made for the child
        self._path = ""
        reading = {**reading, "cost_field": cost or reading["cost_field"], "delay_field": delay or reading["delay_field"]}
        if nodes is not None and not (is_frame(nodes) and is_frame(source)):
            raise TypeError("nodes is a DataFrame, and goes with a DataFrame of links")
        if is_graph(source):
            alike = (cost or "cost", delay or "delay", "weight", "km", "capacity", "srlg")
            self._names = graph = GraphNames(source, alike)
            self._files["graph.json"] = graph.text
        elif is_frame(source):
            self._take_tables({"links.csv": source, "nodes.csv": nodes})
            reading["decimal"] = reading["decimal"] or "point"
        elif isinstance(source, (str, os.PathLike)):
            self._path = os.path.abspath(source)
        elif source is not None:
            raise TypeError(f"a network is a NetworkX graph, a DataFrame of links or a path, not {type(source).__name__}")
        self._flags = flags(reading)
        self._starting = threading.Lock()
        self._saved_network: dict[str, Any] | None = None
        self._start()

    def close(self) -> None:
        """Ends the child process. A later request starts another."""
        self._stop()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _take_tables(self, tables: Mapping[str, Any]) -> None:
        frames = {name: with_index(frame) for name, frame in tables.items() if frame is not None}
        # Only the reader knows which columns are ends, so any number or tuple may be a node, unless it is also text.
        cells = {cell for frame in frames.values() for _, column in frame.items() for cell in _keys(column)}
        self._names.add(cell for cell in cells if not isinstance(cell, str) and str(cell) not in cells)
        self._files = {name: csv_of(frame, lambda _, cell: self._names.value("", cell)) for name, frame in frames.items()}

    def _start(self) -> None:
        with _folder(self._files) if self._files else contextlib.nullcontext(self._path) as path:
            if len(self._files) == 1:
                path = os.path.join(path, *self._files)
            self._child = Child([*self._flags, *([f"{HELD}={path}"] if path else [])])
        self._stop = weakref.finalize(self, self._child.close)

    def _call(self, request: dict[str, Any]) -> Any:
        if not self._child.alive:
            with self._starting:
                if not self._child.alive:
                    self._stop()
                    self._start()
        return self._child.call(request)

    def _saved(self) -> dict[str, Any]:
        """The network as a plan holds it."""
        if self._saved_network is None:
            self._saved_network = self._call({"route": f"/v1/networks/{HELD}"})
        return self._saved_network

    def _given(self, keywords: Mapping[str, Any]) -> Keywords:
        return {key: self._names.value(key, value) for key, value in keywords.items() if value is not None}

    def _ask(
        self,
        kind: str,
        *,
        options: Keywords,
        local: Keywords,
        fields: Keywords | None = None,
        pair: tuple[Any, Any] | None = None,
        orders: "Rows | None" = None,
        all_pairs: bool = False,
        deployed: "Deployed | None" = None,
        after: "Plan | File | None" = None,
    ) -> Any:
        body: dict[str, Any] = {"options": self._given(options)}
        request = {"route": f"/v1/{kind}", "body": body, "all_pairs": all_pairs}
        request["flags"] = {key: str(value) for key, value in self._given(local).items()}
        if self._files or self._path:
            body["network"] = HELD
        if pair is not None:
            body["demands"] = [self._given({"from": pair[0], "to": pair[1], **(fields or {})})]
        elif defaults := self._given(fields or {}):
            body["defaults"] = defaults
        with contextlib.ExitStack() as scratch:
            if _is_table(orders):
                request["demands_file"] = self._file(orders, "orders.csv", scratch)
            elif orders is not None:
                body["demands"] = [self._given(order) for order in _mappings(orders)]
            if (plan := _saved_plan(deployed)) is not None:
                body["plan"] = plan
            elif _is_table(deployed):
                body["services"], request["services_file"] = [], self._file(deployed, "deployed.csv", scratch)
            elif deployed is not None:
                body["services"] = [self._service(service) for service in _mappings(deployed)]
            if after is not None:
                body["after"] = _saved_plan(after)
                if body["after"] is None:
                    raise TypeError("after is a Plan, or the path of one that was saved as .json")
            return self._call(request)

    def _file(self, table: Any, name: str, scratch: contextlib.ExitStack) -> str:
        if not is_frame(table):
            return str(os.path.abspath(table))
        folder = scratch.enter_context(_folder({name: csv_of(with_index(table), self._names.value)}))
        return os.path.join(folder, name)

    def _service(self, service: Mapping[str, Any]) -> Keywords:
        """A path is a list of nodes, or a dict of its nodes, its links or both."""
        paths = []
        for given in service.get("paths", []):
            path = given if isinstance(given, Mapping) else {"nodes": given}
            paths.append({key: self._names.value("via" if key == "nodes" else "keep", value) for key, value in path.items()})
        others = {key: value for key, value in service.items() if key not in ("paths", "demand")}
        return {**self._given(others), "demand": self._given(service.get("demand", {})), "paths": paths}

    def _plan(self, reply: dict[str, Any]) -> Plan:
        plan = Plan(reply, self)
        _warn(plan.warnings)
        return plan

    def _result(self, reply: dict[str, Any]) -> Result:
        plan = Plan(reply, self)
        result = plan.results[0]
        if result.status == "invalid":
            raise InputError(str(result.reason))
        _warn(plan.warnings)
        return result

    def _findings(self, reply: dict[str, Any]) -> Findings:
        findings = Findings(reply)
        _warn(findings.warnings)
        return findings


def _warn(messages: Iterable[Message]) -> None:
    for message in messages:
        if message.level == "warning":
            warnings.warn(message.message, PlanWarning, stacklevel=4)  # That is the user's own line.


def _keys(column: Any) -> set[Any]:
    return {cell for cell in column.tolist() if isinstance(cell, (str, tuple, numbers.Integral)) and not isinstance(cell, bool)}


def _is_table(value: Any) -> bool:
    return is_frame(value) or isinstance(value, (str, os.PathLike))


def _mappings(rows: Any) -> Iterator[Mapping[str, Any]]:
    for row in rows:
        if not isinstance(row, Mapping):
            raise TypeError(f"give a DataFrame, a path or a list of dicts; this list holds {plain(row)!r}")
        yield row


def _saved_plan(deployed: Any) -> Any:
    """The plan that deployed is or names, or None if it is something else."""
    if isinstance(deployed, Result):
        deployed = deployed.plan
    if isinstance(deployed, Plan):
        return deployed.to_dict()
    if not isinstance(deployed, (str, os.PathLike)) or not os.fspath(deployed).lower().endswith((".json", ".json.gz")):
        return None
    opener = gzip.open if os.fspath(deployed).lower().endswith(".gz") else open
    try:
        with opener(deployed, "rb") as file:
            return json.load(file)
    except (OSError, ValueError) as error:
        raise InputError(f"{os.fspath(deployed)}: the plan cannot be read: {error}") from None


@contextlib.contextmanager
def _folder(files: Mapping[str, str]) -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="routeproof-") as folder:
        for name, text in files.items():
            with open(os.path.join(folder, name), "w", encoding="utf-8", newline="") as file:
                file.write(text)
        yield folder
