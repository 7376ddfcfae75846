"""The trucks of a day on which shifts matter, as the kernel's arrays."""

import numpy as np

from rmcdp.model.hours.shifts import shift_of
from rmcdp.model.problem import NO_LIMIT
from rmcdp.solvers.bounds.graph import PriceLayout
from rmcdp.solvers.bounds.kernels.data import DRIVER_GROUP, ENTRY, NEVER, NONE, Drivers
from rmcdp.solvers.bounds.trucks import Trucks


def drivers_of(trucks: Trucks, pool_of: dict[int, int], layout: PriceLayout) -> Drivers:
    problem, groups, entries = trucks.problem, [], []
    for group, members in trucks.groups.items():
        truck, pool = problem.trucks[members[0]], pool_of[group.kind]
        so_far = shift_of(problem, members[0], problem.facts_by_truck.get(members[0], ()))
        transfers = [minutes or 0 for minutes in problem.plants[truck.home].travel]
        # A driver who is out already may have had the break.
        rules = truck.shift if truck.shift.break_minutes and members[0] not in problem.last_facts else None
        fields = truck.shift._asdict() | {
            "count": len(members),
            "home_row": layout.row(pool, truck.home),
            "began": so_far.start if so_far else NONE,
            "first_start": layout.origin - max(transfers),
            "until": truck.until,
        }
        fields |= {} if rules else {"break_minutes": 0, "break_from": 0, "break_by": 0}
        groups.append(tuple(fields[name] for name in DRIVER_GROUP.names or ()))
        settled = problem.costs.of_shift(so_far)
        entries.append(
            [
                (layout.row(pool, plant), arrive, transfer, trucks.cost(group, plant) - settled)
                if arrive < NO_LIMIT
                else (layout.row(pool, plant), arrive, transfer, NEVER)
                for plant, (arrive, transfer) in enumerate(zip(group.arrivals, transfers, strict=True))
            ]
        )
    return Drivers(
        groups=np.array(groups, DRIVER_GROUP),
        entries=np.array(entries, ENTRY).reshape(-1, len(problem.plants)),
        origin=layout.origin,
        paid_cost=float(problem.costs.per_paid_minute),
        overtime_cost=float(problem.costs.per_overtime_minute),
    )
