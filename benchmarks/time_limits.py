"""Whether the solvers that build one plan keep a time limit on the largest day, or say that they cannot.

uv run --group bench benchmarks/time_limits.py
"""

from scaling import made_up_day
from tables import heading, line

import rmcdp

COLUMNS = ("solver  ", "limit s", "took s", "status  ", "says it ran over")
SOLVERS = ("booked", "priority", "greedy")
TIME_LIMITS = (0.5, 2, 5)


def main() -> None:
    day, widths = rmcdp.parse_day(made_up_day(1)), [len(column) for column in COLUMNS]
    print(heading(COLUMNS, widths))
    for solver in SOLVERS:
        for time_limit in TIME_LIMITS:
            plan = rmcdp.solve(day, solver, time_limit)
            says_so = "yes" if "time limit" in (plan.note or "") else "no"
            print(line((solver, time_limit, f"{plan.seconds:.2f}", plan.status, says_so), widths), flush=True)


if __name__ == "__main__":
    main()
