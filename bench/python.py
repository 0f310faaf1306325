"""The Python package beside NetworkX: python bench/python.py, with both installed."""

import random
import statistics
import time
from collections.abc import Callable
from functools import partial

import networkx as nx

import routeproof


def priced_grid(side: int) -> nx.Graph:
    dice, graph = random.Random(1), nx.grid_2d_graph(side, side)
    for *_, data in graph.edges(data=True):
        data.update(cost=dice.randint(1, 100), delay=dice.randint(10, 100) / 100)
    return graph


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_median(works: list[Callable[[], object]]) -> float:
    """Each counts at the best of three passes, as in the other benchmarks."""
    passes = [[seconds(work) for work in works] for _ in range(3)]
    return statistics.median(map(min, *passes))


def main() -> None:
    graph = priced_grid(12)
    net, dice = routeproof.Network(graph), random.Random(2)

    def ours(source: object, target: object, bound: float) -> None:
        result = net.paths(source, target, max_delay=bound)
        assert result.status == "optimal" and len(result.paths) == 2

    def theirs(source: object, target: object) -> None:
        assert len(list(nx.edge_disjoint_paths(graph, source, target, cutoff=2))) == 2

    pairs = [dice.sample(list(graph), 2) for _ in range(200)]
    # A tenth above the slower path of the fastest pair, so that there is an answer and the bound often binds.
    bounds = [1.1 * max(path.delay or 0 for path in net.paths(*pair, minimize="delay").paths) for pair in pairs]
    our_time = best_median([partial(ours, *pair, bound) for pair, bound in zip(pairs, bounds, strict=True)])
    their_time = best_median([partial(theirs, *pair) for pair in pairs])
    print(f"12 x 12 grid, median: {our_time * 1e6:.0f} µs against {their_time * 1e6:.0f} µs, {their_time / our_time:.1f} times faster")

    large = priced_grid(225)
    print(f"Loading {large.number_of_edges()} edges: {seconds(partial(routeproof.Network, large)):.2f} s")


if __name__ == "__main__":
    main()
