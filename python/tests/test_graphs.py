import itertools
import random
from datetime import timedelta

import networkx as nx
import numpy as np
import pytest

import routeproof

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
ODD_NODES = [0, "0", (0, 1), "(0, 1)", frozenset({1}), " a ", "a", "A", 2.5, "", "x;y", 'q"', "=1+1"]


def cheapest_pair(graph, source, target, bound):
    """Brute force, for graphs in which no two arcs are opposite."""

    def total(path, key):
        return sum(graph.edges[edge][key] for edge in path)

    def links(path):
        return {(frozenset(edge[:2]), *edge[2:]) for edge in path}

    fit = [path for path in nx.all_simple_edge_paths(graph, source, target) if total(path, "lag") <= bound]
    pairs = [(a, b) for a, b in itertools.combinations(fit, 2) if not links(a) & links(b)]
    return min((total(a + b, "price") for a, b in pairs), default=None)


@pytest.mark.filterwarnings("ignore::routeproof.PlanWarning")
@pytest.mark.parametrize("kind", CLASSES)
def test_agrees_with_brute_force_in_the_graphs_own_objects(kind):
    dice, answered = random.Random(1), 0
    for _ in range(8):
        nodes, graph = dice.sample(ODD_NODES, 6), kind()
        graph.add_nodes_from(nodes)
        for _ in range(13):
            u, v = sorted(dice.sample(range(6), 2))
            graph.add_edge(nodes[u], nodes[v], price=dice.randint(1, 9), lag=dice.randint(1, 5))
        with routeproof.Network(graph, cost="price", delay="lag") as net:
            result = net.paths(nodes[0], nodes[-1], max_delay=9)
        assert result.cost == cheapest_pair(graph, nodes[0], nodes[-1], 9)
        assert result.status == ("infeasible" if result.cost is None else "optimal")
        for path in result.paths:
            answered += 1
            assert [edge[:2] for edge in path.edges] == list(itertools.pairwise(path.nodes))
            assert sum(graph.edges[edge]["price"] for edge in path.edges) == path.cost
    assert answered > 0


def test_a_link_travelled_backwards_gives_the_opposite_arc():
    graph = nx.MultiDiGraph()
    graph.add_edge("a", "b", "dear out", cost=9)
    graph.add_edge("a", "b", "cheap out", cost=1)
    graph.add_edge("b", "a", "cheap back", cost=1)
    graph.add_edge("b", "a", "dear back", cost=8)
    net = routeproof.Network(graph)
    assert net.paths("b", "a", paths=1).paths[0].edges == [("b", "a", "cheap back")]
    # Opposite arcs fail together.
    result = net.paths("b", "a", paths=1, avoid_links=[("a", "b", "cheap out")])
    assert (result.cost, result.paths[0].edges) == (8, [("b", "a", "dear back")])


def test_fields_take_the_graphs_own_nodes_and_edges():
    graph = nx.grid_2d_graph(3, 3)
    nx.set_edge_attributes(graph, np.float32(0.1), "cost")
    nx.set_edge_attributes(graph, timedelta(microseconds=1500), "delay")
    nx.set_node_attributes(graph, "the same for all", "name")
    net = routeproof.Network(graph)
    path = net.paths((0, 0), (0, 2), paths=1, via=(1, 1), avoid_links=[((0, 1), (0, 0))], avoid_nodes=[(1, 2)]).paths[0]
    assert (path.nodes, path.cost, path.delay) == ([(0, 0), (1, 0), (1, 1), (0, 1), (0, 2)], 0.4, 6)
    assert net.paths((0, 0), (0, 2), paths=1, keep=path.edges).paths[0].nodes == path.nodes
    assert net.paths((0, 0), (0, 2), paths=1, keep=path.nodes).paths[0].edges == path.edges
    with pytest.raises(routeproof.InputError, match="has no edge"):
        net.paths((0, 0), (0, 2), avoid_links=[((0, 0), (2, 2))])


def test_risk_groups_may_be_sets():
    graph = nx.MultiGraph()
    for cost, ducts in [(1, {"d1", "d2"}), (2, {"d2"}), (4, set())]:
        graph.add_edge("s", "t", cost=cost, srlg=ducts)
    assert routeproof.Network(graph).paths("s", "t", disjoint="srlg").cost == 5
