"""One small form for each thing that can happen to a plant."""

from collections.abc import Callable
from functools import partial

from rmcdp.dayfile.day import Plant2
from rmcdp.dayfile.extras import several_plants
from rmcdp.dispatch.events import day_changes
from rmcdp.model.clock import END_OF_TIME, minute, wall_clock
from rmcdp.ui.during_the_day.forms.form import EventReader, Form


def plant_events(plant: Plant2) -> dict[str, Callable[[Form], EventReader]]:
    """Give the forms that apply to the plant, by their titles."""
    events: dict[str, Callable[[Form], EventReader]] = {"Plant stopped": partial(_stopped, plant=plant)}
    if minute(plant.closes) < END_OF_TIME:
        events["Closing time"] = partial(_closing, plant=plant)
    return events


def _stopped(form: Form, plant: Plant2) -> EventReader:
    running = (minute(stop.start) for stop in plant.stops if minute(stop.start) <= form.now <= minute(stop.end))
    start = form.whole("from", "Stopped from", wall_clock(next(running, form.now)))
    end = form.whole("to", "Loading again at")
    return lambda: (
        f"{_called(form, plant)} stopped until {wall_clock(end())}",
        day_changes.stop_plant(form.day, start(), end(), plant.name),
    )


def _closing(form: Form, plant: Plant2) -> EventReader:
    closes = form.whole("closes", "Loading ends at", wall_clock(minute(plant.closes)))
    return lambda: (
        f"{_called(form, plant)} closing at {wall_clock(closes())}",
        day_changes.close_plant_at(form.day, closes(), plant.name),
    )


def _called(form: Form, plant: Plant2) -> str:
    return plant.name if several_plants(form.day) else "plant"
