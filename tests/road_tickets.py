"""Tickets as a batch computer would write them for a plan, on a road that may differ from it."""

import random

from rmcdp.dispatch.observed import STAMPS
from rmcdp.dispatch.tickets.ticket import Export, Ticket


def road_tickets(plan, seed=None, stamps=STAMPS, numbered=True):
    """With no seed, every stamp is the plan's. Otherwise each step takes from 70 to 170% of its time."""
    chance, free, tickets = random.Random(seed), {}, []
    for number, load in enumerate(plan.loads, 1001):
        planned = [load.load_start, load.load_end, load.arrive, load.unload_start, load.unload_end, load.back]
        times = list(planned)
        if seed is not None:
            times[0] = max(planned[0] + chance.randint(-3, 6), free.get(load.truck, 0))
            for step in range(1, len(times)):
                times[step] = times[step - 1] + round((planned[step] - planned[step - 1]) * chance.uniform(0.7, 1.7))
            free[load.truck] = max(times[-2] + 1, times[-1] - 3, times[0] + 15)
        ticket = Ticket(
            str(number) if numbered else "",
            site=load.site,
            truck=str(load.truck),
            plant=load.plant,
            volume=load.volume,
            stamps={name: time for name, time in zip(STAMPS, times, strict=True) if name in stamps},
        )
        tickets.append(ticket)
    return Export(tuple(tickets))
