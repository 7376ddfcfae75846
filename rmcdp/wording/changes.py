"""Sliders and what-ifs in words."""

from collections.abc import Collection, Iterator
from itertools import groupby

from rmcdp.analysis.fleet.trucks import (
    PlantAndSize,
    TruckKind,
    is_mixed,
    owned,
    truck_numbers,
    trucks_differ,
    usual_size,
)
from rmcdp.analysis.what_if.changed_day import nearest_open_plant, plants_meant
from rmcdp.analysis.what_if.changes import Changes, OrderChange
from rmcdp.analysis.what_if.sliders import SLIDERS, Slider
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import counted
from rmcdp.wording.measure import listed, signed

_SLIDERS = {
    "trucks": ("Trucks", "Trucks in the fleet."),
    "output": ("Plant output", "Sets the loading time, which is rounded up to whole minutes."),
    "truck_size": ("Truck size", "Bigger trucks make fewer trips and take longer to load. Unload times stay."),
    "opens": ("Opening time", "The earliest start of a load."),
    "traffic": ("Traffic", "Makes every drive longer or shorter."),
    "unload": ("Unload times", "Added to the time of unloading a full load. A spacing typed for an order stays."),
    "demand": ("Demand", "Makes every order larger or smaller."),
    "setting": ("Setting time", "Shorter on a hot day. An order's own setting time moves by as many minutes."),
    "gap_weight": (
        "Mid-pour wait counts",
        "At 3, 10 min without a truck in mid-pour are as bad as a start 30 min late.",
    ),
    "stand": ("Standing time", "How long a loaded truck may wait on site. An order's own limit stays."),
}
MIXED_FLEET = (
    "The trucks that work least in today's plan go first, unless an order cannot do without them. "
    "New ones are of the kinds that work longest."
)


def at_plant(day: Day, plant: str | None) -> str:
    return f" at {plant}" if plant and len(day.plants) > 1 else ""


def _of_size(day: Day, size: float | None) -> str:
    return f" of {size:g} {day.volume_unit}" if size else ""


def trucks_of(day: Day, count: int, kind: TruckKind | PlantAndSize) -> str:
    return counted(count, "truck") + where(day, PlantAndSize(*kind))


def where(day: Day, scope: PlantAndSize) -> str:
    """Names a scope, such as " of 8 m³ at North". It is empty for the whole fleet."""
    return _of_size(day, scope.size) + at_plant(day, scope.plant)


def _is_of_several_plants(day: Day, slider: Slider) -> bool:
    return len(plants_meant(day, slider.scope)) > 1


def label(day: Day, slider: Slider) -> str:
    name = _SLIDERS[slider.name][0]
    if slider.name == "output" and _is_of_several_plants(day, slider):
        return "Output, all plants"
    if slider.name == "truck_size" and len({kind.size for kind in owned(day) if slider.scope.covers(kind)}) > 1:
        return f"Size of the {usual_size(day, slider.scope):g} {day.volume_unit} trucks" + where(day, slider.scope)
    return name + where(day, slider.scope)


def explanation(day: Day, slider: Slider) -> str:
    text = _SLIDERS[slider.name][1]
    if slider.name == "trucks" and is_mixed(day):
        return f"{text} {MIXED_FLEET}"
    if slider.name == "traffic" and day.traffic:
        return f"{text} The rush hours come on top."
    if slider.name in ("output", "opens") and _is_of_several_plants(day, slider):
        return f"{text} Every plant {'keeps its share' if slider.name == 'output' else 'moves by as much'}."
    return text


def position(day: Day, slider: Slider, value: float) -> str:
    if slider.name == "opens" and len(times := {plant.opens for plant in plants_meant(day, slider.scope)}) == 1:
        return wall_clock(minute(times.pop()) + int(value))
    if suffix := {"opens": " min", "unload": " min", "traffic": "%", "demand": "%"}.get(slider.name):
        return signed(value, suffix) if value else "as today"
    forms = {"output": f"{{}} {day.volume_unit}/h", "truck_size": f"{{}} {day.volume_unit}", "gap_weight": "× {}"}
    return forms.get(slider.name, "{}" if slider.name == "trucks" else "{} min").format(f"{value:g}")


def describe(day: Day, changes: Changes, changed: Day | None = None) -> str:
    """Puts the changes into words. With the changed day, it also says which trucks of a mixed fleet came or went."""
    parts = [text for part in changes.others or () for text in _parts(day, part, None)]
    parts += _parts(day, changes, changed)
    if changed and trucks_differ(day) and (sold := truck_numbers(day).keys() - truck_numbers(changed).keys()):
        parts.append(f"without {numbered_trucks(sold)}")
    return "; ".join(parts) or "No change"


def numbered_trucks(numbers: Collection[int]) -> str:
    """Lists trucks, such as "trucks 3, 5–9 and 12". None is left out, however many they are."""
    runs: list[str] = []
    for _, pairs in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        runs += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return f"{'truck' if len(numbers) == 1 else 'trucks'} {listed(runs, most=len(runs))}"


def _parts(day: Day, changes: Changes, changed: Day | None) -> Iterator[str]:
    for slider in (unscoped.within(changes.scope) for unscoped in SLIDERS.values()):
        if (value := getattr(changes, slider.name)) is not None:
            alone = changes.truck_size is None and not (
                changes.fleet or changes.move or changes.closed or changes.others
            )
            which = fleet_difference(day, changed) if slider.name == "trucks" and changed and alone else ""
            yield f"{label(day, slider)} {position(day, slider, value)}" + (f" ({which})" if which else "")
    there = at_plant(day, changes.plant)
    if changes.step:
        yield f"Loading step of {changes.step} min{there}"
    if changes.no_stops:
        yield f"No plant stop{there}"
    if changes.stop:
        who = changes.plant if there else "Plant" if len(day.plants) == 1 else "All plants"
        yield f"{who} stopped {wall_clock(changes.stop[0])} to {wall_clock(changes.stop[1])}"
    for fleet_change in changes.fleet or ():
        trucks = trucks_of(day, abs(fleet_change.count), TruckKind(fleet_change.plant, fleet_change.size))
        yield f"{trucks} {'added' if fleet_change.count > 0 else 'sold'}"
    if move := changes.move:
        yield f"{trucks_of(day, move.count, PlantAndSize(None, move.size))} moved from {move.plant} to {move.to}"
    for name in changes.closed or ():
        yield f"{name} closed" + (f", its trucks at {nearest_open_plant(day, name, changes)}" if changed else "")
    if changes.pump:
        yield f"Another pump like {changes.pump}"
    if changes.shift:
        yield f"Longest shift {signed(changes.shift, ' min')}"
    if changes.order:
        yield _order(day, changes.order)


def fleet_difference(day: Day, changed: Day) -> str:
    """Says which trucks came or went, such as "+2 of 8 m³ at North". It is empty where all trucks are alike."""
    before, after = owned(day), owned(changed)
    if not is_mixed(day) or None in (*before.values(), *after.values()):
        return ""
    changes = {kind: (after.get(kind) or 0) - (before.get(kind) or 0) for kind in before | after}
    ranked = sorted(filter(changes.get, changes), key=lambda kind: -abs(changes[kind]))
    return listed([signed(changes[kind], where(day, PlantAndSize(*kind))) for kind in ranked], most=4)


def _order(day: Day, order: OrderChange) -> str:
    parts = []
    if order.on_hold is not None:
        parts.append("on hold" if order.on_hold else "off hold")
    if order.will_call is not None:
        parts.append("on will-call" if order.will_call else "released")
    if order.requested is not None:
        parts.append(f"moved to {wall_clock(order.requested)}")
    if order.demand is not None:
        parts.append(f"resized to {order.demand:g} {day.volume_unit}")
    return f"{order.name} {' and '.join(parts)}"
