"""What a day makes use of. Screens and papers show no more than that, so a simple day stays simple."""

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.formats import upgrade


def several_plants(day: Day) -> bool:
    return len(upgrade(day).plants) > 1


def several_sizes(day: Day) -> bool:
    return len({group.capacity for group in upgrade(day).trucks}) > 1


def truck_name(day: Day, number: int) -> str:
    """As in "Truck 5", or "Truck 5 (Big Blue)"."""
    group = upgrade(day).group_of(number)
    return f"Truck {number} ({group.name})" if group and group.name else f"Truck {number}"


def truck_details(day: Day, number: int) -> list[str]:
    """Its size and its home, where trucks differ in them."""
    if (group := upgrade(day).group_of(number)) is None:
        return []
    size = [f"{group.capacity:g} {day.volume_unit}"] if several_sizes(day) else []
    return [*size, group.home] if several_plants(day) else size


def fleet_size(day: Day) -> int | None:
    """As the day gives it; None if it has no limit."""
    return derive(day).fleet
