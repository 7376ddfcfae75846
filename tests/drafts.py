"""Typing, for tests."""

from rmcdp.dayfile.fields import BY_PLANT, by_plant
from rmcdp.dayfile.validate import parse_day
from rmcdp.editor.draft import Row
from rmcdp.editor.reading import read_draft
from rmcdp.editor.renaming import with_plants

GOOD_CELLS = {"name": "New", "demand": "8", "travel_minutes": "10", "unload_minutes": "15", "requested": "9:00"}

EVERY_FIELD = parse_day(
    {
        "format": 2,
        "name": "Everything",
        "date": "2026-06-01",
        "units": "us",
        "gap_weight": 2,
        "weights": {"waiting": 5, "truck_minute": 2, "truck": 90, "declined": 40},
        "speed": 35.5,
        "setting_minutes": 100,
        "washout_minutes": 4,
        "stand_minutes": 10,
        "plants": [
            {
                "name": "North",
                "opens": "06:00",
                "closes": "18:00",
                "output_per_hour": 90,
                "min_loading_minutes": 2,
                "step_minutes": 5,
                "stops": [{"from": "12:00", "to": "12:30"}],
                "travel_minutes": {"Quay, east": 25},
                "estimated": ["Quay, east"],
                "position": [46.8123456789012, -71.2],
            },
            {"name": "Quay, east", "opens": "06:30", "position": [46.9, -71.0]},
        ],
        "trucks": [
            {"number": 1, "count": 3, "capacity": 10, "home": "North", "from": "06:10", "until": "19:00"},
            {"number": 7, "capacity": 1.234, "home": "North", "name": "Mini", "driver": "Ana", "unload_minutes": 12},
            {"number": 20, "count": "unlimited", "capacity": 8, "home": "Quay, east", "stays_home": True},
        ],
        "trucks_out": [{"truck": 3, "until": "11:00"}],
        "sites": [
            {
                "name": "A",
                "demand": 30,
                "requested": "08:00",
                "distance": {"Quay, east": 1 / 3},
                "travel_minutes": {"North": 10},
                "estimated": ["North"],
                "unload_minutes": 10,
                "pour_rate": 40,
                "spacing_minutes": 20,
                "plants": ["North", "Quay, east"],
                "trucks": [1, 2, 20],
                "split": True,
                "load_size": 9,
                "stand_minutes": 0,
                "speed": 30,
                "setting_minutes": 80,
                "max_gap_minutes": 60,
                "max_idle_minutes": 0,
                "finish_by": "15:00",
                "paused_until": "08:30",
                "may_decline": True,
                "priority": 2,
                "note": "two\nlines ",
                "position": [46.85, -71.1],
            },
            {"name": "B", "demand": 20, "requested": "09:00", "travel_minutes": {"North": 15}, "pour_rate": 30},
            {"name": "C", "demand": 5, "requested": "9:00", "distance": {"North": 5}, "pour_rate": 9, "on_hold": True},
        ],
        "pins": [{"site": "B", "number": 1, "truck": 2, "unload_start": "09:10"}],
        "now": "08:00",
        "dispatched": [{"site": "A", "truck": 1, "load_start": "07:40", "plant": "North", "returns_to": "Quay, east"}],
        "transfers": [{"truck": 2, "plant": "Quay, east", "leaves": "07:50"}],
    }
)


def of_the_only_plant(cells):
    return {by_plant(name, "Plant") if name in BY_PLANT else name: text for name, text in cells.items()}


def with_cells(draft, index, table="rows", **cells):
    rows = list(getattr(draft, table))
    rows[index] = rows[index].with_cells(of_the_only_plant(cells))
    return with_plants(draft, rows) if table == "plants" else draft.but(**{table: tuple(rows)})


def with_row(draft, table="rows", **cells):
    return draft.but(**{table: (*getattr(draft, table), Row(cells=of_the_only_plant(cells)))})


def with_settings(draft, **cells):
    return draft.but(settings=draft.settings.with_cells(cells))


def day_of(draft):
    reading = read_draft(draft)
    assert reading.problems == ()
    return reading.day


def problems(draft):
    reading = read_draft(draft)
    assert reading.day is None
    return [problem.text for problem in reading.problems]
