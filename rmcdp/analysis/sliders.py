"""The sliders: their names, their positions on a given day, and how a position reads."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from rmcdp.analysis.changes import Changes, OrderChange
from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_AMOUNT, MAX_TRUCK_NUMBER, MAX_WEIGHT
from rmcdp.model.starts.facts import trips_made
from rmcdp.model.starts.problem import derive, round_up
from rmcdp.solvers.starts.placement import place_as_booked


@dataclass(frozen=True)
class Slider:
    name: str
    """Its field in `Changes`."""
    label: str
    help: str
    today: Callable[[Day], float | None]
    around: Callable[[Day], Iterable[float]]
    show: Callable[[Day, float], str]
    limits: tuple[float, float]
    whole: bool = True

    def positions(self, day: Day) -> list[float]:
        """In rising order, with the day's own value among them."""
        least, most = self.limits
        today = self.today(day)
        values = {value for value in self.around(day) if least <= value <= most}
        return sorted(values if today is None else values | {today})

    def at(self, value: float) -> Changes:
        least, most = self.limits
        if not least <= value <= most or (self.whole and value != int(value)):
            kind = "whole number" if self.whole else "number"
            raise InputError(f"{self.label} must be a {kind} from {least:,} to {most:,}, not {value:g}.")
        return Changes.model_validate({self.name: value})


def trucks_wanted(day: Day) -> int:
    """About how many trucks the day would use if there were no end of them."""
    problem = derive(day.model_copy(update={"plant": day.plant.model_copy(update={"trucks": None})}))
    starts = place_as_booked(problem)
    if isinstance(starts, int):
        return -(-max(pour.trip for pour in problem.pours) // problem.bay_minutes)
    trips = [(start, start + pour.trip) for pour, own in zip(problem.pours, starts, strict=True) for start in own]
    trips += [(trip.start, trip.back) for order in problem.orders for trip in order.made]
    return max((sum(start <= at < back for start, back in trips) for at, _ in trips), default=1)


def _fleets(day: Day) -> range:
    wanted, fleet = trucks_wanted(day), day.plant.trucks or 0
    return range(1, max(wanted, min(fleet, 3 * wanted)) + 6)


def _half_to_double(today: float) -> list[float]:
    step = next((step for step in (0.1, 0.5, 1, 2, 5, 10) if today / step <= 25), round(today / 20))
    values = (round(count * step, 1) for count in range(1, 51))
    return [int(value) if value == int(value) else value for value in values if today / 2 <= value <= 2 * today]


def _truck_sizes(day: Day) -> list[float]:
    carried = max((trip.volume for site in day.sites for trip in trips_made(day, site)), default=0)
    return [size for size in _half_to_double(day.plant.truck_capacity) if size >= carried]


def _openings(day: Day) -> list[int]:
    """Whole loading steps, or opening earlier would shift every slot and not just add some."""
    step, opens = round_up(5, day.plant.step_minutes), minute(day.plant.opens)
    shifts = (count * step for count in range(-max(1, 120 // step), max(1, 120 // step) + 1))
    return [shift for shift in shifts if 0 <= opens + shift < minute(day.plant.closes)]


def signed(value: float, unit: str) -> str:
    return f"{value:+g}{unit}".replace("-", "−") if value else "as today"


_ALL = (
    Slider(
        "trucks",
        "Trucks",
        "Trucks in the fleet.",
        lambda day: day.plant.trucks,
        _fleets,
        lambda day, value: f"{value:g}",
        (1, MAX_TRUCK_NUMBER),
    ),
    Slider(
        "output",
        "Plant output",
        "Sets the loading time, which is rounded up to whole minutes.",
        lambda day: day.plant.output_per_hour,
        lambda day: _half_to_double(day.plant.output_per_hour),
        lambda day, value: f"{value:g} {day.volume_unit}/h",
        (0.1, MAX_AMOUNT),
        whole=False,
    ),
    Slider(
        "truck_size",
        "Truck size",
        "Bigger trucks make fewer trips and take longer to load. Unload times stay as they are.",
        lambda day: day.plant.truck_capacity,
        _truck_sizes,
        lambda day, value: f"{value:g} {day.volume_unit}",
        (0.1, MAX_AMOUNT),
        whole=False,
    ),
    Slider(
        "opens",
        "Opening time",
        "The earliest start of a load.",
        lambda day: 0,
        _openings,
        lambda day, value: wall_clock(minute(day.plant.opens) + int(value)),
        (-END_OF_TIME, END_OF_TIME),
    ),
    Slider(
        "traffic",
        "Traffic",
        "Makes every drive longer or shorter.",
        lambda day: 0,
        lambda day: range(-30, 61, 5),
        lambda day, value: signed(value, "%"),
        (-99, 1000),
    ),
    Slider(
        "unload",
        "Unload times",
        "Added to every unload time. A spacing that was typed for an order stays.",
        lambda day: 0,
        lambda day: range(-15, 16),
        lambda day, value: signed(value, " min"),
        (-DAY_MINUTES, DAY_MINUTES),
    ),
    Slider(
        "demand",
        "Demand",
        "Makes every order larger or smaller.",
        lambda day: 0,
        lambda day: range(-50, 101, 5),
        lambda day, value: signed(value, "%"),
        (-99, 1000),
    ),
    Slider(
        "setting",
        "Setting time",
        "Shorter on a hot day. An order's own setting time moves by as many minutes.",
        lambda day: day.plant.setting_minutes,
        lambda day: range(day.plant.setting_minutes - 45, day.plant.setting_minutes + 46, 5),
        lambda day, value: f"{value:g} min",
        (1, DAY_MINUTES),
    ),
    Slider(
        "gap_weight",
        "Gap weight",
        "How many minutes of late start one idle minute in mid-pour is worth.",
        lambda day: day.gap_weight,
        lambda day: range(1, 11),
        lambda day, value: f"× {value:g}",
        (1, MAX_WEIGHT),
    ),
)
SLIDERS = {slider.name: slider for slider in _ALL}


def describe(day: Day, changes: Changes) -> str:
    values = ((slider, getattr(changes, slider.name)) for slider in _ALL)
    parts = [f"{slider.label} {slider.show(day, value)}" for slider, value in values if value is not None]
    if changes.stop:
        parts.append(f"Plant stopped {wall_clock(changes.stop[0])} to {wall_clock(changes.stop[1])}")
    if changes.order:
        parts.append(_describe_order(day, changes.order))
    return "; ".join(parts) or "No change"


def _describe_order(day: Day, order: OrderChange) -> str:
    parts = []
    if order.on_hold is not None:
        parts.append("on hold" if order.on_hold else "off hold")
    if order.requested is not None:
        parts.append(f"moved to {wall_clock(order.requested)}")
    if order.demand is not None:
        parts.append(f"resized to {order.demand:g} {day.volume_unit}")
    return f"{order.name} {' and '.join(parts)}"
