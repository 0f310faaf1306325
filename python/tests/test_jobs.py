import json
import subprocess

import pandas as pd
import pytest

import routeproof


def test_a_pair(europe):
    result = europe.paths("Paris", "Warsaw", disjoint=["node", "srlg"], max_delay="12ms")
    assert (result.status, result.cost, result.lower_bound, result.reason) == ("optimal", 5180, 5180, None)
    assert result.paths[0].edges[0] == ("Paris", "Brussels", "PAR-BRU")
    assert "<svg" in result._repr_svg_()
    refused = europe.paths("Paris", "Warsaw", disjoint="node,srlg", max_delay=8, explain=True)
    assert (refused.status, refused.reason.least_max_delay) == ("infeasible", 9.85)


def test_mistakes_are_told_apart(europe, tmp_path):
    with pytest.raises(TypeError, match="max_dealy"):
        europe.paths("Paris", "Warsaw", max_dealy=1)
    with pytest.raises(routeproof.InputError, match='did you mean "Warsaw"'):
        europe.paths("Paris", "Warsow")
    with pytest.raises(routeproof.InputError, match="max_delay"):
        europe.solve(max_delay="soon")
    with pytest.raises(routeproof.InputError, match="nowhere.csv"):
        routeproof.Network(tmp_path / "nowhere.csv")
    with pytest.warns(routeproof.PlanWarning, match="no link has the tag") as caught:
        europe.paths("Paris", "Warsaw", avoid_tags=["aerial!"])
    assert caught[0].filename == __file__


def test_tables_in_and_out():
    links = pd.DataFrame({"from": [1, 1, 2], "to": [3, 2, 3], "cost": [1.125, 2, 3], "Latency (us)": [500, 100, 100]})
    orders = pd.DataFrame({"id": ["a", "b", "c"], "from": 1, "to": [3, 3, 9], "max_delay": [None, 0.3, None]})
    plan = routeproof.Network(links).solve(orders.set_index("id"))
    table = plan.to_pandas().set_index("id")
    assert list(table.status) == ["optimal", "infeasible", "invalid"]
    assert (table.cost["a"], table.path1_nodes["a"]) == (6.125, [1, 2, 3])
    assert "orders.csv:4" in table.reason["c"]


def test_a_saved_plan_is_the_commands(europe, examples, tmp_path):
    plan = europe.solve()
    plan.save(tmp_path / "plan.json")
    command = subprocess.run([routeproof.program(), "paths", examples / "europe", "--format=json"], capture_output=True)
    assert json.loads((tmp_path / "plan.json").read_text())["results"] == json.loads(command.stdout)["results"]
    plan.save(tmp_path / "plan.html")
    assert "Warsaw" in (tmp_path / "plan.html").read_text()
    assert "<svg" in plan.results[1]._repr_svg_()
    with pytest.raises(routeproof.InputError):
        plan.save(tmp_path / "plan.doc")


def test_audits(europe, tmp_path):
    plan = europe.solve([{"from": "Paris", "to": "Warsaw"}], max_delay=12)
    for name in ("plan.json", "plan.csv"):
        plan.save(tmp_path / name)
    assert all(europe.verify(deployed).ok for deployed in (plan, tmp_path / "plan.json", tmp_path / "plan.csv"))
    assert not europe.verify([{"paths": [["Paris", "Brussels"]], "demand": {"max_delay": 0.1}}]).ok
    assert len(europe.failures(plan, fail=["PAR-BRU", ["Berlin", "Prague"]]).failures) == 2


def test_the_other_kinds(europe, examples, tmp_path):
    costs = [step.cost for step in europe.frontier("Paris", "Warsaw")]
    assert len(set(costs)) == len(costs) > 1
    assert routeproof.Network(examples / "traffic").place().summary["status"] == "optimal"
    assert routeproof.Network(examples / "region").backbone().results[0].status == "optimal"
    assert len(routeproof.Network(examples / "video").video()) == 5
    assert routeproof.Network(examples / "sensors").broadcast(range=250, time_limit=100).results[0].cost > 0
    assert len(routeproof.simulate(nodes=10, runs=1, densities=[8])) > 0
    assert len(europe.solve(all_pairs=True, shard="0/21")) == 41
    europe.paths("Paris", "Rome", export_mip=tmp_path)
    assert (tmp_path / "d1.lp").exists()


def test_replan_diff_and_pairs_of_failures(examples):
    today, deployed = routeproof.Network(examples / "change"), examples / "change" / "deployed.csv"
    plan = today.replan(deployed)
    assert (plan.summary["status"], plan.summary["moved"], plan.summary["released"]) == ("optimal", 6, ["ham-to-lej"])
    assert list(plan.to_pandas().change).count("moved") == 6
    assert today.replan(pd.read_csv(deployed), max_moves=7).summary["cost"] < plan.summary["cost"]
    assert today.replan(plan).summary["steps"] == []
    assert today.verify(plan).ok
    assert [c["id"] for c in today.diff(deployed, plan).changes if c["change"] == "new"] == ["new-bank"]
    assert any("new-bank" in f["together"] for f in today.failures(plan, depth=2, each=["link"]).failures)


def test_expand(examples):
    growth = routeproof.Network(examples / "growth")
    whole, part = growth.expand(), growth.expand(budget=600)
    assert (whole.summary["status"], whole.summary["build_cost"], part.summary["unserved"]) == ("optimal", 975, 25)
    assert part.summary["built"] == ["DER-SLI", "COR-WAT", "DUB-POR-2"]
    assert growth.verify(part).ok
