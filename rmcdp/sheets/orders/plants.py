"""The plants that a sheet names: which of the day's they are, and what becomes of a day that has only one."""

import re
from collections import Counter
from collections.abc import Sequence
from math import ceil

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.format_1 import ONLY_PLANT
from rmcdp.dayfile.validate import edited
from rmcdp.dayfile.values import Json
from rmcdp.model.faults import InputError, counted
from rmcdp.sheets.cells.lists import read_names
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.orders.checking import with_sites
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks, quoted
from rmcdp.sheets.values import Formula, as_text, fold

_PLANT_WORDS = {"plant", "yard", "depot", "centrale", "usine", "werk", "planta", "central", "usina", "de", "no"}


def plant_names(day: Day) -> list[str]:
    return [plant.name for plant in day.plants]


def find_plant(name: str, plants: Sequence[str]) -> str | None:
    """Find the plant meant: "north" is "North plant", and "02" is "Plant 2", unless that would fit two."""
    for alike in (str, fold, _own_words):
        if len(found := [plant for plant in plants if alike(plant) == alike(name)]) == 1:
            return found[0]
    within = [plant for plant in plants if set() < _own_words(name) < _own_words(plant)]
    return within[0] if len(within) == 1 else None


def _own_words(name: str) -> set[str]:
    return {word.lstrip("0") or "0" for word in re.findall(r"[^\W\d_]+|[0-9]+", fold(name))} - _PLANT_WORDS


def with_plants(orders: Sequence[OrderRow], layout: Layout, day: Day, remarks: Remarks) -> Day:
    """Set each order's `plants`. A day of one plant gets a copy of it for each further plant of the sheet."""
    days_plants = plant_names(day)
    named = {order: _named(order, layout, days_plants) for order in orders}
    in_headings = [column.plant for column in layout.columns if column.plant]
    distinct: dict[object, str] = {}
    for name in (*in_headings, *(name for names in named.values() for name in names)):
        distinct.setdefault(frozenset(_own_words(name)), name)
    if len(days_plants) == 1 and len(distinct) > 1:
        return _with_more_plants(named, list(distinct.values()), day, remarks)
    if len(days_plants) == 1:
        for name in distinct.values():
            if days_plants != [ONLY_PLANT] and not find_plant(name, days_plants):
                remarks.notice(f"The sheet's plant {quoted(name)} is taken as {quoted(days_plants[0])}.")
        for order, names in named.items():
            order.plants = days_plants if names and days_plants != [ONLY_PLANT] else []
        return day
    for order, names in named.items():
        found = [find_plant(name, days_plants) for name in names]
        order.plants = list(dict.fromkeys(filter(None, found)))
        if None in found:
            order.unread["plants", None] = ", ".join(names)
            unknown = quoted(names[found.index(None)])
            problem = f"{unknown} is not a plant of this day. Its plants are {', '.join(days_plants)}."
            remarks.fault(f"Row {order.row.number}: {problem}", order.row, "plant")
    for name in in_headings:
        if not find_plant(name, days_plants):
            remarks.notice(f"The day has no plant {quoted(name)}, so the figures from it are not used.")
    return day


def _named(order: OrderRow, layout: Layout, days_plants: Sequence[str]) -> list[str]:
    for column in layout.holding("plant"):
        if isinstance(order.row.cell(column.index), Formula):
            break
        if (text := as_text(order.row.cell(column.index))) in days_plants:
            return [text]
        if not is_blank(text) and fold(text) not in ("any", "all"):
            return text.split("\n") if "\n" in text else read_names(text)
    return [order.section.plant] if order.section.plant else []


def _with_more_plants(named: dict[OrderRow, list[str]], names: list[str], day: Day, remarks: Remarks) -> Day:
    first = day.plants[0]
    names = [f"Plant {name}" if name.isdecimal() else name for name in names]
    if same := next((name for name in names if find_plant(name, [first.name])), None):
        names = [first.name, *(name for name in names if name != same)]
    volumes: Counter[str] = Counter()
    for order, written in named.items():
        order.plants = list(dict.fromkeys(filter(None, (find_plant(name, names) for name in written))))
        volumes.update({name: ceil(order.fields.get("demand", 0)) for name in order.plants[:1] if not order.held})
    plant = {name: value for name, value in first.to_json().items() if name != "position"}
    plants = [first.to_json() | {"name": names[0]}, *(plant | {"name": name} for name in names[1:])]
    trucks = _shared_fleet(day.as_format_2(), {name: volumes[name] for name in names})
    try:
        wider = edited(with_sites(day, []), plants=plants, trucks=trucks)
    except InputError as error:
        remarks.topics.add("columns")
        remarks.fault(f"The sheet names {len(names)} plants, which the day cannot take. {error.faults[0].message}")
        return day
    shares = []
    for name in names:
        counts = [group["count"] for group in trucks if group["home"] == name]
        shares.append(f"{name} ({'any number of trucks' if 'unlimited' in counts else counted(sum(counts), 'truck')})")
    remarks.notice(
        f"The sheet names {len(names)} plants, and the day had one. It now has {', '.join(shares)}, each with that "
        "plant's hours and output. Check them, and the trucks of each.",
        "columns",
    )
    return wider


def _shared_fleet(day: Day, volumes: dict[str, int]) -> list[Json]:
    """The day's trucks, shared out by volume. Every plant gets one, even if the fleet must grow."""
    size, last = day.fleet_size, day.trucks[-1]
    if size is None:
        # Only the last group can be without limit; a truck for every load is as good.
        *others, final = volumes
        groups, number = [group.to_json() | {"count": group.count, "home": final} for group in day.trucks], last.number
        for name in others:
            count = min(100, ceil(volumes[name] / last.capacity) + 1)
            groups.insert(-1, last.to_json() | {"number": number, "count": count, "home": name})
            number += count
        return [*groups[:-1], groups[-1] | {"number": number}]
    shares = dict.fromkeys(volumes, 1)
    for _ in range(size - len(shares)):
        shares[max(shares, key=lambda name: volumes[name] / shares[name])] += 1
    groups, spare = [], len(shares) - min(size, len(shares))
    for group in day.trucks:
        number, left = group.number, int(group.count) + (spare if group is last else 0)
        for name in shares:
            if count := min(left, shares[name]):
                groups.append(group.to_json() | {"number": number, "count": count, "home": name})
                number, left, shares[name] = number + count, left - count, shares[name] - count
    return groups
