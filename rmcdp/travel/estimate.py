"""A travel time from the straight line."""

from math import asin, ceil, cos, radians, sin, sqrt

from rmcdp.travel.legs import Coordinates, RoadLeg

DETOUR = 1.3
"""Our assumption: how much longer the road is than the straight line."""
USUAL_KM_PER_HOUR = 40
"""For a day that has no speed."""

_EARTH_RADIUS_KM = 6371.0
_KM_PER_MILE = 1.609344


def straight_km(start: Coordinates, end: Coordinates) -> float:
    """Along the great circle, by the haversine formula."""
    north, east = (radians(to - since) for since, to in zip(start, end, strict=True))
    haversine = sin(north / 2) ** 2 + cos(radians(start[0])) * cos(radians(end[0])) * sin(east / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * asin(min(1, sqrt(haversine)))


def estimated_minutes(leg: RoadLeg, speed: float | None, units: str) -> int:
    """Estimates a drive from the straight line. `speed` is the day's, in its units."""
    leg_speed = leg.speed or speed
    km_per_hour = leg_speed * (_KM_PER_MILE if units == "us" else 1) if leg_speed else USUAL_KM_PER_HOUR
    return ceil(min(60 * DETOUR * straight_km(leg.start, leg.end) / km_per_hour, 10**9))
