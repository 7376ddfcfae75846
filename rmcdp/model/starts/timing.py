"""The derived figures: whole minutes and whole loads, rounded up in exact arithmetic."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from rmcdp.model.amounts import exact, plain
from rmcdp.model.day import Plant1 as Plant
from rmcdp.model.day import Site1 as Site


def loading_minutes(plant: Plant) -> int:
    return ceil(60 * exact(plant.truck_capacity) / exact(plant.output_per_hour))


def load_count(plant: Plant, volume: Fraction) -> int:
    return max(0, ceil(volume / exact(plant.truck_capacity)))


def load_volumes(plant: Plant, volume: Fraction) -> tuple[float, ...]:
    """Full loads, then what is left."""
    capacity = exact(plant.truck_capacity)
    return tuple(plain(min(capacity, volume - k * capacity)) for k in range(load_count(plant, volume)))


def haul_minutes(plant: Plant, site: Site) -> int:
    if site.travel_minutes is not None:
        return site.travel_minutes
    speed = site.speed or plant.speed
    assert site.distance is not None and speed is not None, "parse_day refuses such a site"
    return ceil(60 * exact(site.distance) / exact(speed))


@dataclass(frozen=True)
class Timing:
    """One site's trip and limits, in minutes."""

    loading: int
    haul: int
    unload: int
    washout: int
    spacing: int
    setting: int
    max_gap: int

    @property
    def lead(self) -> int:
        """From load start to arrival."""
        return self.loading + self.haul

    @property
    def trip(self) -> int:
        """From load start until the truck is back."""
        return self.lead + self.unload + self.washout + self.haul


def site_timing(plant: Plant, site: Site) -> Timing:
    setting = site.setting_minutes or plant.setting_minutes
    return Timing(
        loading=loading_minutes(plant),
        haul=haul_minutes(plant, site),
        unload=site.unload_minutes,
        washout=plant.washout_minutes,
        spacing=site.spacing_minutes or site.unload_minutes,
        setting=setting,
        max_gap=min(site.max_gap_minutes or setting, setting),
    )
