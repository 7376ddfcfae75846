"""`rmcdp travel`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import ValidationError

from rmcdp.cli.app import DayArgument, app, print_json
from rmcdp.cli.running import tell
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import json_from_bytes, read_bytes
from rmcdp.dayfile.spelling import respelled
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.faults import Fault, InputError

if TYPE_CHECKING:
    from rmcdp.travel.times import Times

_INCOMPLETE = 1


@app.command()
def travel(
    day: DayArgument,
    router: Annotated[
        str | None, typer.Option(metavar="URL", help="An OSRM server. Without one, times are estimated.")
    ] = None,
    factor: Annotated[float, typer.Option(help="Turns the router's times for a car into a truck's.")] = 1.4,
) -> None:
    """Print the day with its missing travel times filled in from the positions."""
    from rmcdp.travel.legs import open_legs, without_position
    from rmcdp.travel.times import estimated_times, routed_times

    data = json_from_bytes(read_bytes(day), day.name)
    _refuse_other_faults(data)
    data = respelled(data, [plant["name"] for plant in data.get("plants") or ()])
    plants, sites = (data["plants"], data["sites"]) if data["format"] > 1 else ([], [])
    legs = open_legs(plants, sites)
    if router is None:
        times = estimated_times(legs, data.get("speed"), data.get("units") or "metric")
    else:
        times = routed_times(legs, router, factor)
    _fill(data, times)
    print_json(data)
    messages = [times.summary, *times.warnings, times.failure]
    if data["format"] == 1:
        messages = ["Nothing is filled in: a format 1 day has no positions."]
    elif names := without_position(plants, sites):
        messages.append(f"No position is given for: {', '.join(names)}.")
    faults = _faults(data)
    for message in filter(None, [*messages, *(fault.message for fault in faults)]):
        tell(message)
    if faults or times.failure:
        raise typer.Exit(_INCOMPLETE)


def _faults(data: Any) -> tuple[Fault, ...]:
    try:
        parse_day(data)
    except InputError as error:
        return error.faults
    return ()


def _refuse_other_faults(data: Any) -> None:
    """The day may lack travel times, but must be sound otherwise."""
    faults = _faults(data)
    mendable = ("distance", "travel_minutes", "plants")
    if others := [
        fault for fault in faults if fault.order is None or fault.kind == "limit" or fault.field not in mendable
    ]:
        raise InputError(others)
    try:
        Day.model_validate(data)
    except ValidationError:
        raise InputError(faults) from None


def _fill(data: dict[str, Any], times: "Times") -> None:
    for leg, minutes in times.minutes.items():
        place = data[leg.table][leg.index]
        place["travel_minutes"] = (place.get("travel_minutes") or {}) | {leg.plant: minutes}
        others = [plant for plant in place.pop("estimated", None) or () if plant != leg.plant]
        if marked := [*others, leg.plant] if times.are_estimates else others:
            place["estimated"] = marked
