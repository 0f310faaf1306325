"""HiGHS on the files of --export-mip, on one thread. Reading a file is not timed.

highs.py LP_FOLDER DEMANDS SECONDS
"""
import csv
import sys
import time

import highspy

folder, demands, limit = sys.argv[1], sys.argv[2], float(sys.argv[3])
STATUS = {highspy.HighsModelStatus.kOptimal: "optimal", highspy.HighsModelStatus.kInfeasible: "infeasible"}

print("id,status,cost,seconds")
with open(f"{demands}/demands.csv", newline="", encoding="utf-8") as table:
    for row in csv.DictReader(table):
        solver = highspy.Highs()
        # Costs are whole numbers, so a gap under 1 is a proof.
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99, "time_limit": limit}
        for name, value in options.items():
            solver.setOptionValue(name, value)
        if solver.readModel(f"{folder}/{row['id']}.lp") == highspy.HighsStatus.kError:
            sys.exit(f"cannot read the program of {row['id']}")
        start = time.perf_counter()
        solver.run()
        spent = time.perf_counter() - start
        status = STATUS.get(solver.getModelStatus(), "unknown")
        cost = round(solver.getObjectiveValue()) if status == "optimal" else ""
        print(f"{row['id']},{status},{cost},{spent:.9f}")
