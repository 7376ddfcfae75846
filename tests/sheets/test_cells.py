from datetime import date, datetime, time, timedelta

import pytest

from rmcdp.model.clock import END_OF_TIME, clock, wall_clock
from rmcdp.sheets.cells.parser import CellError, Setting, read_cell

READINGS = {
    "requested": {
        "07:30": [
            *["7:30", "07:30:00", "7:30 AM", "7:30am", "7:30 a.m.", "7:30\u202fa. m.", "7:30a", "730", "0730", "7h30"],
            *["7 h 30", "07H30", "7.30", "7,30", "7.30 Uhr", "7 Uhr 30", "07h30min", "0730 hrs", "07:30h", "730am"],
            *["2026-05-31 07:30", "2026-05-31T07:30:00", "31/05/2026 07:30", "5/31/26 7:30 AM", "31.05.2026 07:30"],
            *["Mon 5/31/2026 7:30 AM", "May 31, 2026 7:30 AM", "31-May-26 07:30", "07.30.00", "０７:３０", "0.3125"],
            *[730, 730.0, 7.3, 0.3125, 46173.3125, time(7, 30), time(7, 29, 59, 999000), timedelta(hours=7.5)],
            *[datetime(2026, 5, 31, 7, 30), datetime(1899, 12, 30, 7, 30), datetime(1899, 12, 31, 7, 30)],
        ],
        "19:30": ["7:30 PM", "7.30pm", "1930", "19h30", "7:30:00 p.m.", "19:30 PM", 1930],
        "07:00": ["7", "7 am", "7h", "7 Uhr", "7.00", "700", 7],
        "12:00": ["12 PM", "noon", "midi", "12:00", 0.5],
        "00:15": ["12:15 AM", "0015", "0:15"],
        "25:30": ["25:30", "01:30 +1 day", "1:30 AM (+1)", timedelta(hours=25.5), datetime(1900, 1, 1, 1, 30), 1.0625],
    },
    "unload_minutes": {
        20: [
            "20",
            "20 min",
            "20min.",
            "20'",
            "0:20",
            "00:20:00",
            "0h20",
            "20 Minuten",
            "20 mn",
            "20,0",
            "every 20 min",
        ],
        90: ["1:30", "1h30", "1 h 30 min", "1,5 h", "1.5 hours", "1½ h", 90.0, time(1, 30), timedelta(minutes=90)],
        15: ["0.010417", "15 min/truck", "900 s"],
        13: ["12.5"],
    },
    "demand": {
        7.5: ["7.5", "7,5", "7,50", "7.5 m³", "7,5m3", "7.5 cbm", "7.5 cu m", "7 1/2", "7½", " 7.5\xa0", 7.5],
        1200.5: ["1,200.5", "1.200,5", "1 200,5", "1'200.5"],
        9.17: ["12 yd³", "12 yds", "12 CY", "12 cu. yd.", "12 cubic yards"],
        12.5: ["12,500"],
        0.125: ["0,125"],
    },
    "distance": {8.05: ["5 mi", "5 miles"], 0.8: ["800 m", "0,8 km", ".8"], 0: ["0"]},
    "speed": {48.28: ["30 mph"], 50: ["50 km/h", "50 kph"]},
    "on_hold": {True: ["yes", "X", "Oui", "ja", "Sí", "sim", True, 1], False: ["no", "Non", "não", "FALSE", False, 0]},
    "priority": {2: ["2", 2.0, "High"], None: ["", "-", "n/a", None]},
    "name": {"007": ["007", " 007 "], "NA": ["NA"], "12": [12.0], "1e5": ["1e5"]},
}
REFUSALS = {
    "requested": ["soon", "7:75", "7.5", 7.5, 7.75, "7-8", "7:30-8:00", "13:00 AM", "49:00", "30", date(2026, 5, 31)],
    "unload_minutes": ["quick", "15-20", "20:00", "0.2", "1.30 h", "20 km", date(2026, 5, 31)],
    "demand": ["lots", "1,250", "10-12", "20+5", "-4", "12 t", "3 loads", "1.2.3", "inf", "1e99", True, time(7, 30)],
    "distance": ["12 m", "far"],
    "on_hold": ["maybe"],
    "priority": ["1.5"],
}


@pytest.mark.parametrize(
    ("field", "cell", "value"),
    [(field, cell, value) for field, forms in READINGS.items() for value, cells in forms.items() for cell in cells],
)
def test_a_cell_is_read_as_people_mean_it(field, cell, value):
    assert read_cell(field, cell).value == value


@pytest.mark.parametrize(("field", "cell"), [(field, cell) for field, cells in REFUSALS.items() for cell in cells])
def test_a_doubtful_or_wrong_cell_is_refused(field, cell):
    with pytest.raises(CellError):
        read_cell(field, cell)


@pytest.mark.parametrize(
    ("field", "cell"), [("demand", "12 yd³"), ("unload_minutes", "12.5"), ("requested", 7.3), ("requested", "7.25")]
)
def test_a_conversion_or_a_choice_is_owned_up_to(field, cell):
    assert read_cell(field, cell).note


def test_the_days_own_unit_is_not_converted():
    reading = read_cell("demand", "12.25 yd³", Setting(units="us"))
    assert (reading.value, reading.note) == (12.25, None)


def test_every_time_reads_back_as_it_is_shown():
    for minutes in range(0, END_OF_TIME, 7):
        assert read_cell("requested", wall_clock(minutes)).value == clock(minutes)


@pytest.mark.parametrize(
    ("field", "cell", "value"),
    [
        ("pour_rate", "32,5 m³/h", 32.5),
        ("load_size", "6 m3", 6),
        ("capacity", "10 yd³", 7.65),
        ("stand_minutes", "0:10", 10),
        ("max_idle_minutes", "0", 0),
        ("min_loading_minutes", "5 min", 5),
        ("finish_by", "3:30 PM", "15:30"),
        ("count", "No limit", "unlimited"),
        ("count", "4", 4),
        ("split", "yes", True),
        ("home", " North ", "North"),
        ("plants", "North; South, North", ["North", "South"]),
        ("trucks", "4.0", [4]),
        ("trucks", "1, 4 7 - 9", [1, 4, 7, 8, 9]),
        ("position", "46.81, -71.21", [46.81, -71.21]),
        ("position", "46,81; -71,21", [46.81, -71.21]),
        ("position", "33.9° S 151.2° E", [-33.9, 151.2]),
        ("position", "https://maps.example/@46.81,-71.21,15z", [46.81, -71.21]),
    ],
)
def test_cells_of_format_2(field, cell, value):
    assert read_cell(field, cell).value == value


@pytest.mark.parametrize(
    ("field", "cell"),
    [("position", "46,81"), ("position", "146.8, 7.2"), ("trucks", "9-7"), ("trucks", "1.4"), ("trucks", "1-99999999")],
)
def test_refused_cells_of_format_2(field, cell):
    with pytest.raises(CellError):
        read_cell(field, cell)
