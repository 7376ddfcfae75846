"""What a day makes use of. Screens and papers show no more than that, so a simple day stays simple."""

from rmcdp.dayfile.day import Day, Site2


def several_plants(day: Day) -> bool:
    return len(day.plants) > 1


def several_sizes(day: Day) -> bool:
    return len({group.capacity for group in day.trucks}) > 1


def truck_name(day: Day, number: int) -> str:
    """Name the truck, as in "Truck 5" or "Truck 5 (Big Blue)"."""
    group = day.group_of(number)
    return f"Truck {number} ({group.name})" if group and group.name else f"Truck {number}"


def driver_name(day: Day, number: int) -> str:
    """Name the truck with its driver, as in "Truck 5 · Ann"."""
    group = day.group_of(number)
    return truck_name(day, number) + (f" · {group.driver}" if group and group.driver else "")


def truck_details(day: Day, number: int) -> list[str]:
    """Give the truck's size and home, where trucks differ in them."""
    if (group := day.group_of(number)) is None:
        return []
    size = [f"{group.capacity:g} {day.volume_unit}"] if several_sizes(day) else []
    return [*size, group.home] if several_plants(day) else size


def has_driver_hours(day: Day) -> bool:
    """Whether the day has rules for the drivers' shifts, or a price for their time."""
    is_priced = day.weights.paid_minute or day.weights.overtime_minute
    return bool(is_priced or day.shift or any(group.shift for group in day.trucks))


def ordered_volume(site: Site2) -> str:
    """Write the order's volume as it was given, such as "30" or "30+"."""
    return f"{site.demand:.10g}{'+' if site.plus else ''}"


def contact(site: Site2) -> str:
    """Give the order's customer, phone and number on one line, as far as it has them."""
    reference = site.reference and f"order {site.reference}"
    return " · ".join(filter(None, (site.customer, site.phone, reference)))


def order_label(site: Site2) -> str:
    """Name the order with its mix, as in "Mill Lane (2) · C30". That tells two orders at one site apart."""
    return f"{site.name} · {site.mix}" if site.mix else site.name
