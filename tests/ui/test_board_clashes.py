"""A move that finds no plan names the mix, the pump or the driver's start that it ran into."""

import pytest

from rmcdp import solve
from rmcdp.dispatch.call_in import send_call_in
from rmcdp.dispatch.replanning.pins import Move, with_move
from rmcdp.model.clock import minute
from rmcdp.ui.widgets.board.clashes import clash_of
from tests.full_days import ORDERS, full_day
from tests.ui.test_board import open_board, says, type_move
from tests.yards import order

DAY = full_day(
    *ORDERS[:2],
    order("Dam", demand=10, requested="08:00", pumps=["Boom"]),
    order("Quay", demand=10, requested="07:00"),
    pumps=[{"name": "Boom", "set_up_minutes": 30, "move_minutes": 40, "until": "15:00"}],
    pins=[
        {"site": "Mill", "number": 1, "unload_start": "08:10"},
        {"site": "Quay", "number": 1, "unload_start": "08:00"},
    ],
    shift={"max_minutes": 480},
    traffic=[],
)


@pytest.fixture(scope="module")
def called_in():
    return send_call_in(DAY, solve(DAY, "booked"))


@pytest.mark.parametrize(
    ("move", "clash"),
    [
        (Move("Mill (2)", 1, minute("08:15")), "Mill (2) is poured after Mill, which ends at 08:25."),
        (Move("Dam", None, minute("09:00")), "Boom is needed for Mill from 07:40 to 09:35, and that pour is pinned."),
        (Move("Dam", None, minute("14:30")), "Boom would be needed until 15:25, but works only until 15:00."),
        (Move("Quay", None, minute("07:10")), "but the first driver starts at 07:45."),
        (Move("Quay", 1, minute("17:00"), truck=1), "but its shift must end by 15:45."),
    ],
)
def test_the_clash_is_named(called_in, move, clash):
    day, plan = called_in
    assert not solve(with_move(day, plan, move), "booked").found
    assert clash in clash_of(day, plan, move)


def test_a_move_with_room_has_no_clash(called_in):
    assert clash_of(*called_in, Move("Dam", None, minute("11:00"))) is None


def test_the_board_shows_the_clash():
    assert says(type_move(open_board(DAY), "Dam", time="14:30"), "works only until 15:00")
