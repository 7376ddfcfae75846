import pytest

from rmcdp.sheets.cells.plus import has_plus
from rmcdp.sheets.cells.will_call import expected_time, is_will_call


@pytest.mark.parametrize("cell", ["30+", "30 +", "30 plus", "30+ bal", "30 m³ +", "30+Rest", "30 y ajuste", "٣٠+"])
def test_a_plus_expects_another_load(cell):
    assert has_plus(cell)


@pytest.mark.parametrize("cell", [30.0, "30", "~30", "ca. 30", "+/- 30", "30 +/-", "30 approx.", "20+5", "+", ""])
def test_a_rough_or_plain_volume_has_no_plus(cell):
    assert not has_plus(cell)


@pytest.mark.parametrize(
    ("cell", "time"),
    [
        ("Will call", None),
        ("WILL-CALL", None),
        ("W/C", None),
        ("sur appel", None),
        ("auf Abruf", None),
        ("a llamada", None),
        ("sob chamada", None),
        ("Will call 10:00", "10:00"),
        ("2:30 PM (w/c)", "2:30 pm"),
        ("9h30 sur appel", "9h30"),
    ],
)
def test_ways_to_write_will_call(cell, time):
    assert is_will_call(cell) and expected_time(cell) == time


@pytest.mark.parametrize("cell", ["10:00", "", "TBA", "Pat will call back", "called off", 0.5])
def test_other_cells_are_no_will_call(cell):
    assert not is_will_call(cell) and expected_time(cell) is None
