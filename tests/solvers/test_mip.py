"""The search proves small days before CBC is asked, so these tests start CBC from a weaker plan, or from none."""

import math
import sys
import tempfile
import time
from dataclasses import replace

import psutil
import pytest

from rmcdp import parse_day, solve
from rmcdp.model.starts.assemble import plan_from_starts
from rmcdp.model.starts.problem import derive
from rmcdp.solvers.mip import cbc, solve_mip
from rmcdp.solvers.mip.stage import solve_with_cbc
from rmcdp.solvers.mip.windows import load_windows
from rmcdp.solvers.starts.api import prepare
from rmcdp.solvers.starts.booked import solve_booked
from rmcdp.solvers.starts.job import Job, Outcome
from tests.brute_force import brute_force, tiny_day
from tests.days import make_day, sample, site, with_plant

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


def assert_equals_brute_force(day, warm):
    problem, best = prepare(day), brute_force(day)
    bounds = []
    known = solve_booked(problem, job()) if warm else Outcome(None)
    outcome = solve_with_cbc(problem, job(report=lambda starts, bound: bounds.append(bound)), known)
    if best is None:
        assert outcome.impossible and outcome.starts is None, day.to_json()
    else:
        assert plan_from_starts(problem, outcome.starts, "cbc").cost == outcome.lower_bound == best, day.to_json()
        assert all(bound <= best for bound in bounds), day.to_json()


@pytest.mark.parametrize(("warm", "seeds"), [(False, range(30, 60)), (True, range(60, 100))])
def test_cbc_equals_the_brute_force(warm, seeds):
    for seed in seeds:
        assert_equals_brute_force(tiny_day(seed), warm)


def test_a_day_in_round_figures_gets_a_coarse_grid():
    problem = derive(with_plant(sample("paper-example"), step_minutes=1))
    assert {start % 10 for own in load_windows(problem, None) for window in own for start in window} == {0}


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
    outcome = solve_mip(solve_booked, SMALL, job(report=lambda *progress: seen.append(progress)))
    assert SMALL.cost(outcome.starts) == outcome.lower_bound < SMALL.cost(solve_booked(SMALL, job()).starts)
    assert seen[-1] == (outcome.starts, outcome.lower_bound)
    assert outcome.note == "CBC found this plan and proved it the best."


def test_a_node_limit_ends_cbc_with_a_true_bound_and_no_claim_of_proof():
    outcome = solve_mip(solve_booked, derive(sample("paper-1")), Job(math.inf, iterations=1))
    assert 130 < outcome.lower_bound < 195
    assert "had to stop" in outcome.note


def test_the_time_limit_keeps_the_plan_and_a_true_bound():
    outcome = solve_mip(solve_booked, TWELVE_TRUCKS, job(0.2))
    assert outcome.lower_bound <= 210 <= plan_from_starts(TWELVE_TRUCKS, outcome.starts, "mip").cost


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

    outcome = solve_mip(solve_booked, TWELVE_TRUCKS, job(cancelled=once_cbc_runs))
    assert asked
    assert outcome.starts == solve_booked(TWELVE_TRUCKS, job()).starts
    assert outcome.note == "CBC found no better plan before it had to stop."


def test_stop_is_heard_while_the_model_is_built():
    outcome = solve_with_cbc(TWELVE_TRUCKS, job(cancelled=lambda: True), solve_booked(TWELVE_TRUCKS, job()))
    assert outcome.note == "CBC did not start: the model was still being built."


@pytest.mark.parametrize("error", [KeyboardInterrupt, RuntimeError])
def test_an_exception_ends_cbc_too(error):
    def fail_once_cbc_runs():
        if cbc_processes():
            raise error
        return False

    with pytest.raises(error):
        solve_mip(solve_booked, TWELVE_TRUCKS, job(cancelled=fail_once_cbc_runs))


@pytest.mark.parametrize("program", ["no-such-program", sys.executable])
def test_a_missing_or_failing_cbc_is_reported_and_the_plan_kept(monkeypatch, program):
    monkeypatch.setattr(cbc.cbcbox, "cbc_bin_path", lambda: program)
    outcome = solve_mip(solve_booked, SMALL, job())
    assert outcome.starts == solve_booked(SMALL, job()).starts
    assert outcome.note.startswith("CBC could not be run")


def test_a_model_too_large_is_declined_and_the_searchs_plan_kept():
    day = sample("overbooked-day")
    plan, searched = (solve(day, solver, iterations=1000) for solver in ("mip", "search"))
    assert (plan.loads, plan.lower_bound) == (searched.loads, searched.lower_bound)
    assert "too large for CBC" in plan.note


def test_the_search_gets_the_hint_a_share_of_the_time_and_the_rest_if_cbc_declines():
    problem = derive(sample("overbooked-day"))
    booked, jobs = solve_booked(problem, job()), []

    def heuristic(problem, job):
        jobs.append(job)
        return booked if jobs[1:] else replace(booked, lower_bound=700)

    whole = job(hint=((),) * len(problem.pours))
    outcome = solve_mip(heuristic, problem, whole)
    assert [given.hint for given in jobs] == [whole.hint, booked.starts]
    assert jobs[0].deadline < jobs[1].deadline == whole.deadline
    assert (outcome.starts, outcome.lower_bound) == (booked.starts, 700)


def test_cbc_is_not_started_when_the_search_has_the_proof():
    assert "CBC was not needed" in solve(sample("paper-example"), "mip", 600).note
