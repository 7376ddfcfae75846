"""The drives whose time a day lacks. Plants and sites are given as a format 2 day file holds them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

Coordinates = tuple[float, float]
"""Latitude and longitude."""
Place = Mapping[str, Any]
"""A plant or a site as a day file holds it: a name, and a position if it has one."""


@dataclass(frozen=True)
class RoadLeg:
    """From a plant to a site or to another plant. The time is kept with the place at its end."""

    table: Literal["plants", "sites"]
    index: int
    name: str
    plant: str
    start: Coordinates
    end: Coordinates
    speed: float | None
    """The site's own."""
    estimate: int | None
    """The one that stands there now."""


def open_legs(plants: Sequence[Place], sites: Sequence[Place]) -> list[RoadLeg]:
    """Lists the legs between places with positions that have no figure, or only an estimate."""
    return list(_open_legs(plants, sites))


def _open_legs(plants: Sequence[Place], sites: Sequence[Place]) -> Iterator[RoadLeg]:
    placed = [(index, plant) for index, plant in enumerate(plants) if plant.get("position")]
    for index, place in placed:
        for other_index, other in placed:
            here, there = _figure(place, other), _figure(other, place)
            if other_index != index and (here == "estimate" or (not here and not there and index < other_index)):
                yield _leg("plants", index, place, other)
    for index, site in enumerate(sites):
        for _, plant in placed if site.get("position") else ():
            if _figure(site, plant) != "given":
                yield _leg("sites", index, site, plant)


def _figure(place: Place, plant: Place) -> Literal["given", "estimate"] | None:
    """A distance counts as given, since a travel time would override it."""
    name = plant["name"]
    if (place.get("travel_minutes") or {}).get(name) is not None:
        return "estimate" if name in (place.get("estimated") or ()) else "given"
    return None if (place.get("distance") or {}).get(name) is None else "given"


def _leg(table: Literal["plants", "sites"], index: int, place: Place, plant: Place) -> RoadLeg:
    start, end = ((end["position"][0], end["position"][1]) for end in (plant, place))
    estimate = (place.get("travel_minutes") or {}).get(plant["name"])
    return RoadLeg(table, index, place["name"], plant["name"], start, end, place.get("speed"), estimate)


def without_position(plants: Sequence[Place], sites: Sequence[Place]) -> list[str]:
    """Returns the places whose missing position keeps a time from being filled in."""
    everywhere = [
        [{**place, "position": place.get("position") or (0, 0)} for place in places] for places in (plants, sites)
    ]
    legs = [leg for leg in _open_legs(*everywhere) if leg.estimate is None]
    of_plants = {leg.plant for leg in legs} | {leg.name for leg in legs if leg.table == "plants"}
    wanted = ((plants, of_plants), (sites, {leg.name for leg in legs if leg.table == "sites"}))
    return [
        place["name"]
        for places, names in wanted
        for place in places
        if place["name"] in names and not place.get("position")
    ]
