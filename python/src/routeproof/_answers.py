"""What a job gives back. docs/plans.md describes every key."""

import json
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._names import Edge
from ._program import run
from ._values import File, Node, flags

if TYPE_CHECKING:
    import pandas

    from ._network import Core


@dataclass(frozen=True)
class Message:
    """A notice or a warning."""

    code: str
    level: str
    message: str

    def __str__(self) -> str:
        return self.message


class Record:
    """An object of the program's JSON. Each key of `data` is also an attribute."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data

    def __getattr__(self, key: str) -> Any:
        try:
            return self.__dict__["data"][key]
        except KeyError:
            raise AttributeError(f"this {type(self).__name__.lower()} has no {key!r}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.data]


class Reason(Record):
    """Why a result is not met. It may also name `nodes`, `links`, `srlgs` or a `least_max_delay`."""

    code: str
    message: str

    def __str__(self) -> str:
        return self.message

    def __repr__(self) -> str:
        return f"Reason({self.code!r}, {self.message!r})"


class Path(Record):
    """`nodes` and `edges` are the graph's own. For a file or a table, an edge is (u, v, link id)."""

    links: list[str]
    cost: float

    def __init__(self, data: dict[str, Any], network: "Core") -> None:
        super().__init__(data)
        names, stops = network._names, data["nodes"]
        self.links = data.get("links", [])
        self.nodes: list[Node] = [names.node(name) for name in stops]
        self.edges: list[Edge] = [names.edge(*step) for step in zip(stops, stops[1:], self.links, strict=False)]
        self.delay: float | None = data.get("delay")  # in milliseconds; None where a link has none

    def __repr__(self) -> str:
        return f"Path({self.nodes!r}, cost={self.cost}, delay={self.delay})"


class Result(Record):
    """The answer to one demand. The first of `paths` is the primary."""

    def __init__(self, data: dict[str, Any], plan: "Plan") -> None:
        super().__init__(data)
        self.plan = plan
        self.status: str = data.get("status", "")
        self.cost: float | None = data.get("cost")
        self.lower_bound: float | None = data.get("lower_bound")
        self.reason = Reason(data["reason"]) if "reason" in data else None
        self.source: Node = plan.network._names.node(data["from"]) if "from" in data else None
        self.target: Node = plan.network._names.node(data["to"]) if "to" in data else None

    @cached_property
    def paths(self) -> list[Path]:
        return [Path(path, self.plan.network) for path in self.data.get("paths", [])]

    @cached_property
    def alternatives(self) -> list["Result"]:
        """The next best answers, if they were asked for."""
        return [Result(other, self.plan) for other in self.data.get("alternatives", [])]

    @property
    def warnings(self) -> list[Message]:
        return self.plan.warnings

    def __repr__(self) -> str:
        detail = f"{self.reason!r}" if self.cost is None else f"cost={self.cost}, paths={len(self.paths)}"
        return f"Result({self.status!r}, {detail})"

    def _repr_svg_(self) -> str:
        stands_alone = self.plan.kind == "paths" and "demand" in self.data and "group" not in self.data["demand"]
        if not stands_alone:
            return self.plan._repr_svg_()
        summary = {"results": 1, "statuses": {self.status: 1}}
        options = {key: value for key, value in self.plan.data["options"].items() if key != "shard"}
        alone = {**self.plan.data, "options": options, "results": [self.data], "summary": summary}
        return Plan(alone, self.plan.network)._repr_svg_()


class Plan(Record):
    """The answer to a job. It has passed the verifier."""

    kind: str
    summary: dict[str, Any]

    def __init__(self, data: dict[str, Any], network: "Core") -> None:
        super().__init__(data)
        self.network = network
        self.warnings = messages(data)
        self.results = [Result(result, self) for result in data.get("results", [])]

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __repr__(self) -> str:
        return f"Plan({self.kind!r}, {self.summary.get('statuses', {})})"

    def __str__(self) -> str:
        return run(["show", "-"], json.dumps(self.to_dict()))

    def to_dict(self) -> dict[str, Any]:
        """The plan as it is saved, with its network."""
        if "network" not in self.data:
            return self.data
        return {**self.data, "network": self.network._saved()}

    def save(self, file: File, **options: Any) -> None:
        """Writes any form that `routeproof show` does, by the file's extension. The options are that command's."""
        run(["show", "-", f"--output={os.fspath(file)}", *flags(options)], json.dumps(self.to_dict()))

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each result, and columns for each path, named as in a CSV file."""
        import pandas

        return pandas.DataFrame([_row(result) for result in self.results])

    def _repr_svg_(self) -> str:
        with tempfile.TemporaryDirectory() as folder:
            file = os.path.join(folder, "plan.svg")
            self.save(file)
            with open(file, encoding="utf-8") as picture:
                return picture.read()


class Findings(Record):
    """The answer of a job that examines something, such as `ok` and `faults` from verify."""

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__(data)
        self.warnings = messages(data)

    def __repr__(self) -> str:
        return f"Findings({', '.join(self.data)})"


def messages(data: dict[str, Any]) -> list[Message]:
    return [
        Message(w["code"], w["level"], w["message"] + (f" (results: {w['count']})" if "count" in w else ""))
        for w in data.get("warnings", [])
    ]


def _row(result: Result) -> dict[str, Any]:
    row = {
        "id": result.data.get("id"),
        "from": result.source,
        "to": result.target,
        "status": result.status,
        "cost": result.cost,
        "lower_bound": result.lower_bound,
        "reason": result.reason and result.reason.message,
    }
    row |= {key: value for key, value in result.data.items() if key not in {*row, "demand", "paths", "extra"}}
    for number, path in enumerate(result.paths, 1):
        values = {**path.data, "nodes": path.nodes, "edges": path.edges}
        row |= {f"path{number}_{key}": value for key, value in values.items()}
    return row | {f"extra_{key}" if key in row else key: value for key, value in result.data.get("extra", {}).items()}
