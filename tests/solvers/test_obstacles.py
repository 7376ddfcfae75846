import pytest

from rmcdp import solve
from rmcdp.solvers.registry import SOLVERS
from tests.days import make_day, site

FIVE = [site(name, demand=10) for name in "ABCDE"]


@pytest.mark.parametrize(
    ("sites", "plant", "mend", "words"),
    [
        (
            [site("Mill", demand=50, max_gap_minutes=15)],
            {"trucks": 2},
            {"trucks": 3},
            "Too few trucks to keep the pour at Mill going: a round trip takes 40 min and trucks may be at most "
            "15 min apart, which needs 3 trucks. The fleet has 2.",
        ),
        (
            [site("Mill")],
            {"closes": "08:04"},
            {"closes": "08:05"},
            "Mill cannot be loaded before the plant closes at 08:04",
        ),
        (
            [site("Mill", max_gap_minutes=16)],
            {"step_minutes": 10},
            {"step_minutes": 8},
            "Mill allows at most 16 min between trucks, but the plant can only load for it every 20 min",
        ),
        (
            [site("Mill", max_gap_minutes=20)],
            {"closes": "08:30", "stops": [{"from": "07:55", "to": "08:20"}]},
            {"closes": "08:40"},
            "Mill does not fit even with the plant to itself",
        ),
        (FIVE, {"closes": "08:09"}, {"closes": "08:10"}, "5 loads are wanted from 07:45 on"),
        (FIVE, {"trucks": 1, "closes": "10:29"}, {"closes": "10:30"}, "Too few trucks: 5 trips"),
        (FIVE, {"trucks": 1, "trucks_out": [{"truck": 1}]}, {"trucks": 2}, "Every truck is out"),
    ],
)
def test_an_impossible_day_names_its_cause_and_the_least_mend_lifts_it(sites, plant, mend, words):
    for solver in SOLVERS:
        plan = solve(make_day(*sites, plant=plant), solver)
        assert (plan.status, plan.loads) == ("infeasible", ())
        assert words in plan.reason
    assert solve(make_day(*sites, plant=plant | mend), "booked").found
