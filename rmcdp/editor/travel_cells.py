"""A draft's positions, and its cells for travel times."""

from typing import Any

from rmcdp.dayfile.fields import BY_PLANT, by_plant
from rmcdp.editor.cells import ESTIMATE, is_estimate, value_of
from rmcdp.editor.draft import Draft, Row
from rmcdp.travel.legs import RoadLeg, open_legs
from rmcdp.travel.times import Times, estimated_times


def places(draft: Draft) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """Give a place for each row of the plants and of the orders, whatever problems they have."""
    plants = draft.plant_names

    def place(row: Row, name: str) -> dict[str, Any]:
        values = {field: value_of(row, field, draft.units) if name else None for field in ("position", "speed")}
        for field in BY_PLANT:
            keys = {plant: key for plant in plants if (key := by_plant(field, plant)) in row.cells}
            # A cell that cannot be read, or a dash for "not from here", was typed all the same.
            values[field] = {plant: value_of(row, key, draft.units) or 0 for plant, key in keys.items()}
        estimated = [plant for plant in plants if is_estimate(row.cells.get(by_plant("travel_minutes", plant), ""))]
        return values | {"name": name, "estimated": estimated}

    return [place(row, row.known_as) for row in draft.plants], [place(row, row.name) for row in draft.rows]


def legs_of(draft: Draft) -> list[RoadLeg]:
    return open_legs(*places(draft))


def estimates_for(draft: Draft) -> Times:
    return estimated_times(legs_of(draft), value_of(draft.settings, "speed", draft.units), draft.units)


def with_times(draft: Draft, times: Times) -> Draft:
    tables = {"plants": list(draft.plants), "sites": list(draft.rows)}
    mark = ESTIMATE if times.are_estimates else ""
    for leg, minutes in times.minutes.items():
        rows = tables[leg.table]
        rows[leg.index] = rows[leg.index].with_cells({by_plant("travel_minutes", leg.plant): f"{mark}{minutes}"})
    return draft.but(plants=tuple(tables["plants"]), rows=tuple(tables["sites"]))
