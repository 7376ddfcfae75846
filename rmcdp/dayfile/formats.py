"""Where format 1 comes in and goes out. A day is written in the lowest format that can hold it."""

from pydantic import ValidationError

from rmcdp.dayfile.day import AnyDay, Day, Day1
from rmcdp.dayfile.format_1 import numbered_fleet, to_format_1, without_only_plant
from rmcdp.dayfile.values import Json


def upgrade(day: AnyDay) -> Day:
    """Take in a day that a program hands to a public function, in either format."""
    if not isinstance(day, AnyDay):
        raise TypeError(f"Expected a Day from read_day or parse_day, not {type(day).__name__}.")
    return Day.model_validate(day)


def lowest_format(data: Json, *, any_numbers: bool = False) -> Json:
    """Give format 2 data as format 1, where that says the same; otherwise as it is.

    any_numbers: the trucks' numbers are only labels, as they are in a day that came from format 1.
    """
    try:
        day = Day.model_validate(data)
        older = to_format_1(day.to_json(), day.fleet_size)
        again = Day1.model_validate(older).upgraded().as_format_2()
    except (ValidationError, LookupError):
        return data
    return older if _meaning(day, any_numbers) == _meaning(again, any_numbers) else data


def lowest_format_with_fleet(data: Json, fleet: Json) -> Json:
    """Give `lowest_format` of a day whose trucks are one group, `fleet`, with no numbers of their own."""
    size = None if fleet["count"] == "unlimited" else fleet["count"]
    # A fleet with no limit has every number that the day may name.
    lowered = lowest_format(data | {"trucks": [fleet | {"count": "unlimited"}]})
    if size is None:
        return lowered
    if lowered["format"] == 1:
        return lowered | {"plant": lowered["plant"] | {"trucks": size}}
    pins = data.get("pins", [])
    numbered = numbered_fleet(fleet, size, data, (pin["truck"] for pin in pins if "truck" in pin))

    def is_in_the_fleet(truck: int) -> bool:
        return any(0 <= truck - group["number"] < group["count"] for group in numbered["trucks"])

    return data | numbered | {"pins": [pin for pin in pins if "truck" not in pin or is_in_the_fleet(pin["truck"])]}


def _meaning(day: Day, any_numbers: bool) -> object:
    """Give something that is equal for two days that differ only in how they are written."""
    kinds = {group.model_copy(update={"number": 1, "count": 1}) for group in day.trucks}
    ends_of_runs: set[int | None] = set()
    for group in () if any_numbers else day.trucks:
        ends_of_runs ^= {group.number, None if group.count == "unlimited" else group.number + group.count}
    loads = [without_only_plant(load.to_json()) for load in day.dispatched]
    return kinds, day.fleet_size, ends_of_runs, loads, day.model_copy(update={"trucks": (), "dispatched": ()})
