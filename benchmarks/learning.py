"""How near the times learned from a simulated month come to the true ones, and what they save on the road.

    uv run python benchmarks/learning.py [--firms 5] [--days 20] [--coming 5] [--seconds 1]

Each firm plans its month from typed figures that are 60 to 120% of the true ones, and without its rush hour. The plans
are played on the true road. One stamp in twenty is missing, and one arrival or end in twenty is 20 to 120 minutes late.
Every offer is then taken, and new days are planned from the typed, the learned and the true figures.
"""

import argparse
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import fmean

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from rmcdp import solve
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import clock
from rmcdp.review.learning.offers import DriveFigure
from rmcdp.review.learning.taking import ChosenOffers
from tests.review.month import TRUE_SPREAD, TRUE_TRAFFIC, Firm, with_offers

RUNS = 200
STAMPS = {"drive": ("left", "on_site"), "unloading": ("unloading", "unloaded")}


def errors(firm: Firm, loads: list, chosen: ChosenOffers) -> dict[tuple[str, str], float]:
    """Mean minutes off the truth, over all sites. One that got no offer keeps its typed figure."""
    offered = {
        (offer.site, "drive" if isinstance(offer.figure, DriveFigure) else "unloading"): offer.figure.minutes
        for offer in chosen.sites
    }
    found = defaultdict(list)
    for site in firm.sites:
        for what, stamps in STAMPS.items():
            true, typed = getattr(site, what), getattr(site, f"typed_{what}")
            seen = [minutes for load in loads if load.site == site.name and (minutes := load.minutes(*stamps))]
            figures = {"typed": typed, "plain mean": fmean(seen or [typed])}
            for name, figure in (figures | {"learned": offered.get((site.name, what), typed)}).items():
                found[what, name].append(abs(figure - true))
    return {key: fmean(minutes) for key, minutes in found.items()}


def on_the_road(firm: Firm, numbers: range, chosen: ChosenOffers, seconds: float) -> dict[str, tuple[float, float]]:
    """The mean cost and waiting of a coming day, by the figures that it is planned from."""
    results = defaultdict(list)
    for number in numbers:
        learned = with_offers(firm.day(number), chosen)
        days = {
            "typed": firm.day(number),
            "learned, without the spread": edited(learned, spread=None),
            "learned": learned,
            "true": edited(firm.day(number, true=True), spread=TRUE_SPREAD._asdict()),
        }
        for name, day in days.items():
            result = firm.played(number, day, solve(day, time_limit=seconds), RUNS)
            results[name].append((result.expected_cost, result.expected_waiting))
    return {name: tuple(map(fmean, zip(*pairs, strict=True))) for name, pairs in results.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for name, usual in {"firms": 5, "days": 20, "coming": 5, "seconds": 1.0}.items():
        parser.add_argument(f"--{name}", type=type(usual), default=usual)
    options = parser.parse_args()
    print(f"True: {TRUE_TRAFFIC}, {TRUE_SPREAD}")
    all_errors, costs = [], []
    for firm in map(Firm, range(options.firms)):
        plans = {number: solve(firm.day(number), iterations=2000) for number in range(options.days)}
        loads = [load for number, plan in plans.items() for load in firm.tickets(number, plan)]
        began = time.process_time()
        chosen = firm.offers(loads, [firm.day(number) for number in plans])
        took = time.process_time() - began
        spells = chosen.traffic.learned.spells if chosen.traffic else ()
        rush = ", ".join(f"{clock(start)}-{clock(end)} {percent}%" for start, end, percent in spells) or "none"
        spread = chosen.spread.learned if chosen.spread else "none"
        print(f"Firm {firm.seed}: {len(loads)} loads in {took:.2f} s of CPU; rush hours {rush}; spread {spread}")
        all_errors.append(errors(firm, loads, chosen))
        costs.append(on_the_road(firm, range(options.days, options.days + options.coming), chosen, options.seconds))
    for key in all_errors[0]:
        print(f"{', '.join(key)}: {fmean(found[key] for found in all_errors):.1f} min off")
    for name in costs[0]:
        changes = [100 * (found[name][0] / found["typed"][0] - 1) for found in costs]
        waiting = fmean(found[name][1] for found in costs)
        change = f"{fmean(changes):+.1f}% ({min(changes):+.1f} to {max(changes):+.1f})"
        print(f"Planned from {name}: cost on the road {change}, waiting {waiting:.0f} min a day")


if __name__ == "__main__":
    main()
