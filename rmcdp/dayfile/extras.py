"""What a day makes use of. Screens and papers show no more than that, so a simple day stays simple."""

from rmcdp.dayfile.day import Day


def several_plants(day: Day) -> bool:
    return len(day.plants) > 1


def several_sizes(day: Day) -> bool:
    return len({group.capacity for group in day.trucks}) > 1


def truck_name(day: Day, number: int) -> str:
    """Name the truck, as in "Truck 5" or "Truck 5 (Big Blue)"."""
    group = day.group_of(number)
    return f"Truck {number} ({group.name})" if group and group.name else f"Truck {number}"


def truck_details(day: Day, number: int) -> list[str]:
    """Give the truck's size and home, where trucks differ in them."""
    if (group := day.group_of(number)) is None:
        return []
    size = [f"{group.capacity:g} {day.volume_unit}"] if several_sizes(day) else []
    return [*size, group.home] if several_plants(day) else size
