"""Plants and sites on a map, as the map widget draws them. A site has the colour and the label of its plant."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from rmcdp.charts.style import NEUTRAL, Spec, series_colour
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.plan import Plan
from rmcdp.travel.legs import Place

Service = Mapping[str, Sequence[str]]
"""The plants that serve each site, the main one first."""

_MOST_SITES_NAMED = 25


def planned_service(plan: Plan) -> Service:
    counts = {delivery.site: Counter(load.plant for load in delivery.loads) for delivery in plan.deliveries}
    return {site: [plant for plant, _ in loads.most_common()] for site, loads in counts.items()}


def nearest_service(day: Day) -> Service:
    """Join each site to its nearest plant, for a day with no plan yet."""
    problem = derive(day)
    return {order.name: [problem.plants[plant].name for plant in order.plants[:1]] for order in problem.orders}


def site_map(plants: Sequence[Place], sites: Sequence[Place], service: Service) -> Spec:
    """Places without a position are left off."""
    numbers = {plant["name"]: index for index, plant in enumerate(plants)}
    labels = _labels(list(numbers))
    positions = {plant["name"]: plant["position"] for plant in plants if plant.get("position")}
    placed = [site for site in sites if site.get("position")]

    def looks(plant: str | None) -> Spec:
        if plant not in numbers:
            return {"colour": NEUTRAL, "label": ""}
        return {"colour": series_colour(numbers[plant]), "label": labels[numbers[plant]] if len(plants) > 1 else ""}

    def marker(kind: str, name: str, position: Any, plant: str | None, detail: str) -> Spec:
        is_named = kind == "plant" or len(placed) <= _MOST_SITES_NAMED
        return {"kind": kind, "name": name, "at": list(position), "named": is_named, "detail": detail} | looks(plant)

    markers = [marker("plant", name, position, name, "Plant") for name, position in positions.items()]
    lines = []
    for site in placed:
        serving = service.get(site["name"], ())
        detail = f"From {', '.join(serving)}" if serving else "Not served"
        if site.get("mix"):
            detail = f"{site['mix']} · {detail}"
        drawn = marker("site", site["name"], site["position"], serving[0] if serving else None, detail)
        # The name of a pour's later mix would cover that of its first.
        markers.append(drawn | {"named": False} if site.get("follows") else drawn)
        ends = ((plant, [list(positions[plant]), list(site["position"])]) for plant in serving if plant in positions)
        lines += [{"ends": line, "colour": looks(plant)["colour"]} for plant, line in ends]
    return {"markers": markers, "lines": lines}


def _labels(names: Sequence[str]) -> list[str]:
    """A plant's own number or its initial, where these tell all plants apart."""
    labels = [found[0] if (found := re.search(r"\b\w{1,2}$", name)) else name.strip()[:1].upper() for name in names]
    return labels if len(set(labels)) == len(labels) else [str(number) for number in range(1, len(names) + 1)]
