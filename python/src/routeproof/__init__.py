"""The cheapest disjoint paths that each meet a delay bound, or the reason why there are none.

net = routeproof.Network(graph, cost="weight", delay="latency")
result = net.paths("Paris", "Warsaw", disjoint="node", max_delay=12)
result.status, result.cost, result.paths[0].nodes
"""

from ._answers import Findings, Message, Path, Plan, Reason, Result
from ._errors import Error, InputError, PlanWarning
from ._keywords import Network, simulate
from ._program import program

__all__ = [
    "Error",
    "Findings",
    "InputError",
    "Message",
    "Network",
    "Path",
    "Plan",
    "PlanWarning",
    "Reason",
    "Result",
    "program",
    "simulate",
]
