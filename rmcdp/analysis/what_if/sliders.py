"""The settings that can be varied one number at a time, and their positions on a given day."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

from rmcdp.analysis.fleet.trucks import EVERYWHERE, PlantAndSize, count_trucks, is_mixed, usual_size
from rmcdp.analysis.what_if.changed_day import plants_meant, total_output
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.amounts import round_up
from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, minute
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_AMOUNT, MAX_TRUCK_NUMBER, MAX_WEIGHT
from rmcdp.solvers.api import solve


@dataclass(frozen=True)
class Slider:
    name: str
    """Its field in `Changes`."""
    current: Callable[[Day, PlantAndSize], float | None]
    around: Callable[[Day, PlantAndSize], Iterable[float]]
    limits: tuple[float, float]
    whole: bool = True
    scope: PlantAndSize = EVERYWHERE

    def within(self, scope: PlantAndSize) -> "Slider":
        """Narrows the slider to one plant or truck size, as far as the setting is theirs."""
        plant = scope.plant if self.name in ("trucks", "truck_size", "output", "opens") else None
        size = scope.size if self.name in ("trucks", "truck_size") else None
        least = 0 if self.name == "trucks" and (plant or size) else self.limits[0]
        return replace(self, scope=PlantAndSize(plant, size), limits=(least, self.limits[1]))

    def today(self, day: Day) -> float | None:
        """Returns the day's own value, where None is no limit."""
        return self.current(day, self.scope)

    def positions(self, day: Day) -> list[float]:
        """Lists the slider's values in rising order, with the day's own among them."""
        least, most = self.limits
        today = self.today(day)
        values = {value for value in self.around(day, self.scope) if least <= value <= most}
        return sorted(values if today is None else values | {today})

    def at(self, value: float) -> Changes:
        least, most = self.limits
        if not least <= value <= most or (self.whole and value != int(value)):
            name, kind = self.name.replace("_", " ").capitalize(), "whole number" if self.whole else "number"
            raise InputError(f"{name} must be a {kind} from {least:,} to {most:,}, not {value:g}.")
        return Changes.model_validate({self.name: value, **self.scope._asdict()})


@lru_cache(maxsize=32)
def trucks_wanted(day: Day) -> int:
    """Returns about how many trucks the day would use if the fleet had no limit."""
    day = day.as_format_2()
    if is_mixed(day):
        return day.fleet_size or max(1, solve(day, "booked").trucks_used)
    unlimited = day.trucks[0].model_copy(update={"number": 1, "count": "unlimited", "start": None, "until": None})
    plan = solve(day.model_copy(update={"trucks": (unlimited,)}), "booked")
    loads = plan.all_loads
    if loads:
        return max(sum(other.load_start <= load.load_start < other.back for other in loads) for load in loads)
    problem = derive(day)
    truck, plant = problem.trucks[0], problem.plants[0]
    bay = round_up(max(1, plant.loading(truck.capacity)), plant.step)
    shapes = (problem.shape(order, 0, truck, truck.capacity) for order in problem.orders)
    away = max((shape.round_trip - shape.loading for shape in shapes), default=0)
    return -(-(bay + away) // bay)


def _fleets(day: Day, scope: PlantAndSize) -> range:
    fleet = count_trucks(day, scope)
    if is_mixed(day) and fleet is not None:
        return range(fleet + max(6, fleet // 4))
    wanted = trucks_wanted(day)
    return range(max(wanted, min(fleet or 0, 3 * wanted)) + 6)


def _half_to_double(today: float) -> list[float]:
    step = next((step for step in (0.1, 0.5, 1, 2, 5, 10) if today / step <= 25), round(today / 20))
    values = (round(count * step, 1) for count in range(1, 51))
    return [int(value) if value == int(value) else value for value in values if today / 2 <= value <= 2 * today]


def _outputs(day: Day, scope: PlantAndSize) -> list[float]:
    return _half_to_double(total_output(day, scope) or 15 * usual_size(day, scope))


def _truck_sizes(day: Day, scope: PlantAndSize) -> list[float]:
    problem, size = derive(day), usual_size(day, scope)
    meant = (trip for trip in problem.facts if problem.amount(problem.trucks[trip.truck].capacity) == size)
    largest_load = max((problem.amount(trip.volume) for trip in meant), default=0)
    return [size for size in _half_to_double(size) if size >= largest_load]


def _openings(day: Day, scope: PlantAndSize) -> list[int]:
    """Whole loading steps, or opening earlier would shift every slot and not just add some."""
    plants = plants_meant(day, scope)
    step = round_up(5, max(plant.step_minutes for plant in plants))
    shifts = (count * step for count in range(-max(1, 120 // step), max(1, 120 // step) + 1))
    return [
        shift for shift in shifts if all(0 <= minute(plant.opens) + shift < minute(plant.closes) for plant in plants)
    ]


def _setting_times(day: Day, scope: PlantAndSize) -> range:
    today = day.setting_minutes
    return range(today - 45, today + 46, 5)


def _shift(name: str, values: range, limits: tuple[int, int]) -> Slider:
    return Slider(name, lambda day, scope: 0, lambda day, scope: values, limits)


_ALL = (
    Slider("trucks", count_trucks, _fleets, (1, MAX_TRUCK_NUMBER)),
    Slider("output", total_output, _outputs, (0.1, MAX_AMOUNT), whole=False),
    Slider("truck_size", usual_size, _truck_sizes, (0.1, MAX_AMOUNT), whole=False),
    Slider("opens", lambda day, scope: 0, _openings, (-END_OF_TIME, END_OF_TIME)),
    _shift("traffic", range(-30, 61, 5), (-99, 1000)),
    _shift("unload", range(-15, 16), (-DAY_MINUTES, DAY_MINUTES)),
    _shift("demand", range(-50, 101, 5), (-99, 1000)),
    Slider("setting", lambda day, scope: day.setting_minutes, _setting_times, (1, DAY_MINUTES)),
    Slider("gap_weight", lambda day, scope: day.gap_weight, lambda day, scope: range(1, 11), (1, MAX_WEIGHT)),
    Slider("stand", lambda day, scope: day.stand_minutes, lambda day, scope: range(0, 31, 5), (0, DAY_MINUTES)),
)
SLIDERS = {slider.name: slider for slider in _ALL}
