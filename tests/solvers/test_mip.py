"""The priority plan is often the best already, so most of these tests start CBC from a weaker plan, or from none."""

import math
import subprocess
import sys
import tempfile
import time

import psutil
import pytest

from rmcdp import check, solve
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from rmcdp.solvers.api import plan_of, prepare
from rmcdp.solvers.construct.booked import solve_booked
from rmcdp.solvers.exact.mip import cbc, stage
from rmcdp.solvers.exact.mip.coarse_grid import coarse_grid
from rmcdp.solvers.exact.mip.run import solve_mip
from rmcdp.solvers.job import Job, Outcome
from tests.brute_force import brute_force, tiny_day
from tests.brute_force2 import brute_force2
from tests.days import make_day, sample, site, with_plant
from tests.tiny_days2 import tiny_day2
from tests.yards import BALANCED, NORTH, make_yard, order

# As booked it costs more than its optimum, 210.
TWELVE_TRUCKS = derive(with_plant(sample("paper-1"), trucks=12))
SMALL = derive(make_day(site("A"), site("B", requested="08:01", priority=9), plant={"trucks": 3}))


def job(seconds=600, **fields):
    return Job(time.monotonic() + seconds, **fields)


def cbc_processes():
    return [child for child in psutil.Process().children(recursive=True) if child.name().startswith("cbc")]


@pytest.fixture(autouse=True)
def leaves_nothing_behind(tmp_path, monkeypatch):
    folder = tmp_path / "Jürgen's temp files"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert cbc_processes() == []
    assert list(folder.iterdir()) == []


def no_plan(problem, job):
    return Outcome(None)


def assert_equals_brute_force(day, warm):
    best, bounds = brute_force(day) if day.file_format == 1 else (own := brute_force2(day)) and own.cost, []
    watched = job(report=lambda schedule, bound: bounds.append(bound))
    outcome = solve_mip(prepare(day), watched, solve_booked if warm else no_plan)
    if best is None:
        assert outcome.impossible and outcome.schedule is None, day.to_json()
    else:
        assert plan_of(outcome.schedule, "cbc").cost == outcome.lower_bound == best, day.to_json()
        assert all(bound <= best for bound in bounds), day.to_json()


@pytest.mark.parametrize("day_of", [tiny_day, tiny_day2])
@pytest.mark.parametrize(("warm", "seeds"), [(False, range(30, 50)), (True, range(60, 80))])
def test_cbc_equals_the_brute_force(day_of, warm, seeds):
    for seed in seeds:
        assert_equals_brute_force(day_of(seed), warm)


def test_a_day_in_round_figures_gets_a_coarse_grid():
    own = stage.Stage(derive(with_plant(sample("paper-example"), step_minutes=1)))
    grid = coarse_grid(own.view, own.windows.arcs({}, None), None, counts_trucks=False)
    assert {minute % 10 for minute in range(grid.bit_length()) if grid >> minute & 1} == {0}


@pytest.mark.parametrize(
    ("plant", "fields"),
    [
        ({}, {}),
        ({"trucks": 2, "washout_minutes": 3}, {}),
        ({"trucks": 4, "trucks_out": [{"truck": 1, "until": "08:33"}]}, {}),
        ({"stops": [{"from": "08:12", "to": "08:17"}]}, {}),
        ({}, {"requested": "08:23"}),
        ({}, {"spacing_minutes": 23}),
        ({"trucks": 2}, {"max_gap_minutes": 23}),
    ],
)
def test_one_odd_figure_is_not_lost_on_the_grid(plant, fields):
    data = with_plant(sample("paper-example"), step_minutes=1, closes="10:10", **plant).to_json()
    data["sites"][0] |= fields
    assert_equals_brute_force(parse_day(data), warm=True)


def test_cbc_improves_on_its_starting_plan_and_reports_it():
    seen = []
    outcome = solve_mip(SMALL, job(report=lambda *progress: seen.append(progress)), solve_booked)
    assert outcome.schedule.cost == outcome.lower_bound < solve_booked(SMALL, job()).schedule.cost
    assert seen[-1][0].cost == seen[-1][1] == outcome.lower_bound
    assert outcome.note == "CBC found this plan and proved it the best."


def test_a_node_limit_ends_cbc_with_a_true_bound_and_no_claim_of_proof():
    outcome = solve_mip(derive(sample("paper-1")), Job(math.inf, iterations=1), solve_booked)
    assert 130 < outcome.lower_bound < 195
    assert "had to stop" in outcome.note


def test_a_seed_and_iterations_give_the_same_plan_again():
    first, second = (solve(sample("paper-1"), "mip", seed=7, iterations=300) for _ in range(2))
    assert first.found and (first.loads, first.lower_bound) == (second.loads, second.lower_bound)


def test_the_time_limit_keeps_the_plan_and_a_true_bound():
    outcome = solve_mip(TWELVE_TRUCKS, job(0.2), solve_booked)
    assert outcome.lower_bound <= 210 <= (plan_of(outcome.schedule, "mip").cost if outcome.schedule else 210)


def test_a_proof_that_comes_after_the_time_limit_is_not_believed():
    for text in ("Infeasible - objective value 0\n", "Optimal - objective value -3\n 0 y0_0_480 1 0\n"):
        assert [cbc.read_answer(text, in_time).proved for in_time in (True, False)] == [True, False]


def test_fractional_values_are_no_solution():
    text = "Stopped on time (no integer solution - continuous used) - objective value -3\n 0 y0_0_480 0.5 0\n"
    assert cbc.read_answer(text, in_time=True) == cbc.Answer(None, proved=False)


def test_stop_ends_cbc_and_keeps_the_plan():
    asked = []

    def once_cbc_runs():
        if not asked and cbc_processes():
            asked.append(True)
            return True
        return False

    outcome = solve_mip(TWELVE_TRUCKS, job(cancelled=once_cbc_runs), solve_booked)
    assert asked
    assert outcome.schedule.trips == solve_booked(TWELVE_TRUCKS, job()).schedule.trips
    assert outcome.note.startswith("This is the priority plan, from which CBC started")


def test_stop_is_heard_while_the_model_is_built():
    outcome = solve_mip(TWELVE_TRUCKS, job(cancelled=lambda: True), solve_booked)
    assert outcome.schedule is None and outcome.reason.startswith("CBC did not start")


@pytest.mark.parametrize("error", [KeyboardInterrupt, RuntimeError])
def test_an_exception_ends_cbc_too(error):
    def fail_once_cbc_runs():
        if cbc_processes():
            raise error
        return False

    with pytest.raises(error):
        solve_mip(TWELVE_TRUCKS, job(cancelled=fail_once_cbc_runs), solve_booked)


@pytest.mark.parametrize("program", ["no-such-program", sys.executable])
def test_a_missing_or_failing_cbc_is_reported_and_no_plan_given(monkeypatch, program):
    monkeypatch.setattr(cbc.cbcbox, "cbc_bin_path", lambda: program)
    outcome = solve_mip(SMALL, job(), solve_booked)
    assert outcome.schedule is None
    assert outcome.reason.startswith("CBC could not be run")


def test_a_day_beyond_the_mip_gets_no_plan_and_is_sent_to_the_search():
    plan = solve(sample("overbooked-day"), "mip", iterations=1000)
    assert (plan.status, plan.loads) == ("unknown", ())
    assert plan.reason.startswith("This day is beyond the MIP") and plan.reason.endswith("Pick the search solver.")


def test_where_only_narrow_windows_fit_it_claims_no_bound(monkeypatch):
    monkeypatch.setattr(stage, "MOST_VARIABLES", 300)
    outcome = solve_mip(SMALL, job(), solve_booked)
    assert outcome.schedule.cost < solve_booked(SMALL, job()).schedule.cost
    assert outcome.lower_bound == 0 and "too large for a proof" in outcome.note


def test_standing_and_mixed_trucks_at_one_plant():
    trucks = [{"number": 1, "capacity": 12, "home": "North"}, {"number": 2, "count": 3, "capacity": 8, "home": "North"}]
    sites = [order(name, travel_minutes={"North": 10}, demand=demand) for name, demand in (("A", 20), ("B", 12))]
    plants = [{name: NORTH[name] for name in ("name", "opens", "output_per_hour")}]
    day = make_yard(*sites, plants=plants, trucks=trucks, stand_minutes=10)
    plan = solve(day, "mip", 600)
    # Both sites want 08:00, so one truck must load early and stand.
    assert (plan.status, plan.delay_minutes, check(day, plan)) == ("optimal", 0, [])
    assert plan.standing_minutes >= 4 and plan.cost == solve(day, iterations=5000).cost


def test_weights_too_large_to_add_up_exactly_are_refused():
    day = make_yard(order(priority=1000), order("B"), weights=BALANCED | {"waiting": 10**6})
    assert "beyond the MIP" in solve(day, "mip", 600).reason


def test_it_never_loads_the_compiled_search():
    script = "import sys, rmcdp; from tests.days import sample; rmcdp.solve(sample('paper-example'), 'mip'); "
    answer = subprocess.run([sys.executable, "-c", script + "print('numba' in sys.modules)"], capture_output=True)
    assert answer.stdout.split() == [b"False"]
