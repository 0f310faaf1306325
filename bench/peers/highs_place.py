"""HiGHS on the arc-flow program of a placement case, on one thread.

highs_place.py FOLDER OBJECTIVE MODE SECONDS

It prints a table with the best value and the lower bound. Building the program is not timed.
"""
import csv
import heapq
import math
import sys
from collections import defaultdict

import highspy

folder, objective, mode, limit = sys.argv[1], sys.argv[2], sys.argv[3], float(sys.argv[4])
INF = highspy.kHighsInf


def read(name):
    with open(f"{folder}/{name}.csv", newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table))


def micros(text):
    return round(float(text) * 1000)


# Arc 2i is link i, and arc 2i + 1 its way back.
arcs = [
    (link[tail], link[head], float(link["cost"]), micros(link["delay"]), float(link["capacity"]))
    for link in read("links")
    for tail, head in (("from", "to"), ("to", "from"))
]
leaving = defaultdict(list)
for tail, head, _, delay, _ in arcs:
    leaving[tail].append((head, delay))


def least_delays(root):
    least, heap = defaultdict(lambda: math.inf), [(0, root)]
    while heap:
        delay, node = heapq.heappop(heap)
        if node not in least:
            least[node] = delay
            for head, more in leaving[node]:
                heapq.heappush(heap, (delay + more, head))
    return least


fastest = {node: least_delays(node) for node in list(leaving)}
costs, uppers, kinds, rows = [], [], [], []


def variable(cost, upper, whole=True):
    costs.append(cost)
    uppers.append(upper)
    kinds.append(highspy.HighsVarType.kInteger if whole else highspy.HighsVarType.kContinuous)
    return len(costs) - 1


def conserve(flow, source, sink, sent, terms):
    """The flow, a variable by arc, carries sent plus the terms from source to sink."""
    balance = defaultdict(list, {source: [(v, -k) for v, k in terms], sink: list(terms)})
    for arc, v in flow.items():
        balance[arcs[arc][0]].append((v, 1))
        balance[arcs[arc][1]].append((v, -1))
    for node, entries in balance.items():
        supply = {source: sent, sink: -sent}.get(node, 0)
        rows.append((supply, supply, entries))


def add_demand(demand, loads):
    source, sink, size = demand["from"], demand["to"], float(demand["bandwidth"])
    bound = micros(demand["max_delay"]) if demand.get("max_delay") else math.inf
    usable = [
        arc
        for arc, (tail, head, _, delay, capacity) in enumerate(arcs)
        if head != source and tail != sink and fastest[source][tail] + delay + fastest[sink][head] <= bound
        and (capacity >= size or objective == "utilisation" or mode.startswith("split"))
    ]
    price = 1 if objective == "cost" else 0
    left_out = [(variable(size, 1), -1)] if objective == "rejected" else []
    on_link, pieces = defaultdict(list), []
    for _ in range(int(mode[5:]) if mode.startswith("split") else 2 if mode == "pair" else 1):
        whole = not mode.startswith("split")
        path = {arc: variable(price * size * arcs[arc][2] if whole else 0, 1) for arc in usable}
        conserve(path, source, sink, 1, left_out)
        if bound < math.inf:
            rows.append((-INF, bound, [(v, arcs[arc][3]) for arc, v in path.items()]))
        if whole:
            for arc, v in path.items():
                loads[arc].append((v, size))
                on_link[arc // 2].append((v, 1))
            continue
        pieces.append((variable(0, size), 1))
        flow = {arc: variable(price * arcs[arc][2], size, whole=False) for arc in usable}
        conserve(flow, source, sink, 0, pieces[-1:])
        for arc, v in flow.items():
            loads[arc].append((v, 1))
            rows.append((-INF, 0, [(v, 1), (path[arc], -size)]))
    if pieces:
        rows.append((size, size, pieces))
    if mode == "pair":
        rows.extend((-INF, 1, entries) for entries in on_link.values())


loads = defaultdict(list)
for demand in read("demands"):
    add_demand(demand, loads)
if objective == "utilisation":
    peak = variable(1, INF, whole=False)
    rows.extend((-INF, 0, entries + [(peak, -arcs[arc][4])]) for arc, entries in loads.items())
else:
    rows.extend((-INF, arcs[arc][4], entries) for arc, entries in loads.items())

program = highspy.HighsLp()
program.num_col_, program.num_row_ = len(costs), len(rows)
program.col_cost_, program.col_lower_, program.col_upper_, program.integrality_ = costs, [0] * len(costs), uppers, kinds
program.row_lower_, program.row_upper_ = [row[0] for row in rows], [row[1] for row in rows]
starts = [0]
for _, _, entries in rows:
    starts.append(starts[-1] + len(entries))
matrix = program.a_matrix_
matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, starts
matrix.index_, matrix.value_ = ([entry[k] for row in rows for entry in row[2]] for k in (0, 1))

solver = highspy.Highs()
for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": limit}.items():
    solver.setOptionValue(name, value)
if solver.passModel(program) == highspy.HighsStatus.kError:
    sys.exit("HiGHS refuses the program")
solver.run()
info = solver.getInfo()
found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
print("value,lower_bound,seconds")
print(f"{info.objective_function_value if found else ''},{max(info.mip_dual_bound, 0)},{solver.getRunTime()}")
