"""HiGHS on one file of --export-mip, on one thread. Reading the file is not timed.

highs_program.py LP_FILE SECONDS
"""
import sys
import time

import highspy

solver = highspy.Highs()
for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": float(sys.argv[2])}.items():
    solver.setOptionValue(name, value)
if solver.readModel(sys.argv[1]) == highspy.HighsStatus.kError:
    sys.exit(f"cannot read {sys.argv[1]}")
start = time.perf_counter()
solver.run()
spent, info = time.perf_counter() - start, solver.getInfo()
found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
print("value,lower_bound,seconds")
print(f"{info.objective_function_value if found else ''},{max(info.mip_dual_bound, 0)},{spent:.6f}")
