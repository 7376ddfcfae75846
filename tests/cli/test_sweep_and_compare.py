import json
import sys

import pytest

from rmcdp.cli import main
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.solvers.registry import SOLVERS
from rmcdp.store.folder import Folder
from rmcdp.store.work import fresh_work
from tests.days import day_data, make_day, sample, site
from tests.yards import order, yard_data

EXAMPLE = SAMPLES / "paper-example.json"


@pytest.fixture
def run(monkeypatch, capsys):
    def run_command(*arguments):
        monkeypatch.setattr(sys, "argv", ["rmcdp", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run_command


@pytest.fixture
def day_file(tmp_path):
    def write(*sites, **plant):
        path = tmp_path / "day.json"
        path.write_text(json.dumps(day_data(*sites, plant=plant)), encoding="utf-8")
        return path

    return write


def test_a_truck_sweep_as_json(run, day_file):
    day = day_file(site(demand=40, travel_minutes=40, max_gap_minutes=40))
    status, out, _ = run("sweep", day, "--trucks", "2:5", "--time-limit", 60, "--json")
    result = json.loads(out)
    assert status == 0
    assert [(own["value"], own["cost"], own["lower_bound"], own["status"]) for own in result["points"]] == [
        (2, None, 55, "infeasible"),
        (3, 55, 55, "optimal"),
        (4, 0, 0, "optimal"),
        (5, 0, 0, "optimal"),
    ]
    assert result["summary"] == "4 trucks are enough; with 3, waiting grows by 55 min."


@pytest.mark.parametrize(
    ("flag", "values", "costs"),
    [
        ("--unload", "-10:10:10", [10, 0, 0]),
        ("--traffic", "-50,0", [0, 0]),
        ("--opens", "-30:30:30", [0, 0, 30]),
        ("--demand", "-50:0:50", [0, 0]),
        ("--output", "20,40", [30, 0]),
        ("--truck-size", "10:20:10", [0, 15]),
        ("--setting", "30:90:60", [None, 0]),
        ("--gap-weight", "1:2", [0, 0]),
    ],
)
def test_each_flag_varies_its_own_setting(run, day_file, flag, values, costs):
    day = day_file(site(), opens="07:35", output_per_hour=40)
    result = json.loads(run("sweep", day, flag, values, "--time-limit", 60, "--json")[1])
    assert result["slider"] == flag[2:].replace("-", "_")
    assert [point["cost"] for point in result["points"]] == costs


def test_a_sweep_by_two_solvers_as_a_table(run):
    status, out, _ = run("sweep", EXAMPLE, "--unload", "-5:0:5", "--solver", "booked", "--solver", "search")
    assert status == 0
    assert out.count("As booked") == out.count("Search") == 2
    assert "−5 min" in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "exactly one setting"),
        (["--trucks", "1:2", "--demand", "0"], "exactly one setting"),
        (["--trucks", "0:3"], "Trucks must be a whole number from 1"),
        (["--trucks", "1:2:0.5"], "not 1.5"),
        (["--traffic", "-100"], "Traffic must be"),
        (["--trucks", "ten"], "is not a range"),
        (["--trucks", "3", "--solver", "best"], 'no solver "best"'),
        (["--trucks", "3", "--time-limit", "0"], "time limit"),
    ],
)
def test_bad_input_is_named(run, arguments, words):
    status, out, err = run("sweep", EXAMPLE, *arguments)
    assert (status, out) == (2, "")
    assert words in err


def test_compare_as_json(run):
    status, out, _ = run("compare", EXAMPLE, "--time-limit", 60, "--json")
    result = json.loads(out)
    rows = {row["solver"]: row for row in result["solvers"]}
    assert (status, result["lower_bound"], rows.keys()) == (0, 60, SOLVERS.keys())
    assert (rows["search"]["cost"], rows["search"]["ratio_to_bound"]) == (60, 1)
    assert result["gain_minutes"] == rows["booked"]["waiting_minutes"] - 60


def test_compare_names_its_baseline_and_keeps_names_as_text(run, day_file):
    status, out, _ = run("compare", day_file(site("[red]A\x1b[2J", requested="07:00")))
    assert status == 0
    assert "first come, first served" in out
    assert "[red]A [2J (15 min)" in out


@pytest.mark.parametrize("command", [["compare"], ["sweep", "--trucks", "1:2"]])
def test_no_plan_at_all_is_status_1_with_the_reason(run, day_file, command):
    status, out, _ = run(*command, day_file(site(), closes="07:30"))
    assert status == 1
    assert "cannot be loaded before the plant closes at 07:30" in out


def test_more_standing_never_costs_more(run, day_file):
    day = day_file(*(site(name, demand=10) for name in "ABC"))
    result = json.loads(run("sweep", day, "--stand", "0:15:5", "--time-limit", 0.3, "--json")[1])
    assert [(point["value"], point["cost"]) for point in result["points"]] == [(0, 15), (5, 5), (10, 0), (15, 0)]


def test_a_sweep_of_one_plants_trucks_in_money(run, tmp_path):
    (day := tmp_path / "yard.json").write_text(json.dumps(yard_data(order(plants=["North"]))), encoding="utf-8")
    rates = "truck_hour=60,waiting_hour=600,currency=€"
    status, out, _ = run("sweep", day, "--trucks", "0:2", "--plant", "North", "--rates", rates, "--time-limit", 0.3)
    assert status == 0
    assert "the cheapest fleet found is 2 trucks at North: €80 for the day." in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["sweep", EXAMPLE, "--trucks", "2", "--plant", "East"], 'no plant "East"'),
        (["sweep", EXAMPLE, "--demand", "5", "--plant", "Plant"], "--plant goes with"),
        (["sweep", EXAMPLE, "--trucks", "2", "--size", "nan"], "above 0"),
        (["sweep", EXAMPLE, "--stand", "-5"], "Stand must be"),
        (["compare", EXAMPLE, "--rates", "fuel=3"], '"fuel=3" is not NAME=VALUE'),
        (["compare", EXAMPLE, "--rates", "truck_hour=much"], "must be a number"),
        (["days"], "no day to study"),
        (["days", "missing.json"], "missing.json cannot be opened"),
    ],
)
def test_bad_plants_rates_and_days_are_named(run, arguments, words):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "")
    assert words in err


def test_a_folder_of_days_with_a_damaged_one(run, tmp_path):
    for count in (1, 2):
        sites = (site(f"S{n}", demand=10, requested=f"08:0{5 * n}") for n in range(count))
        (tmp_path / f"{count}.json").write_text(json.dumps(day_data(*sites)), encoding="utf-8")
    (tmp_path / "bad.json").write_text("{", encoding="utf-8")
    status, out, err = run("days", tmp_path, "--trucks", "1:2", "--json")
    result = json.loads(out)
    assert (status, result["complete"]) == (0, True)
    assert [(day["name"], day["trucks_needed"]) for day in result["days"]] == [("1", 1), ("2", 2)]
    assert [(fleet["days_covered"], fleet["waiting_minutes"]) for fleet in result["fleets"]] == [
        (1, [0, 35]),
        (2, [0, 0]),
    ]
    assert result["left_out"] == [err.strip()] and "bad.json is left out" in err
    assert "2 trucks cover all 2 days" in run("days", tmp_path)[1]


def test_saved_samples_are_studied_only_if_there_is_no_other_day(run, data_dir):
    def studied():
        result = json.loads(run("days", "--time-limit", "0.01", "--json")[1])
        return [day["name"] for day in result["days"]], result["left_out"]

    example = sample("paper-example")
    Folder(data_dir).write("sample", fresh_work(example))
    assert studied() == ([example.name], [])
    Folder(data_dir).write("own", fresh_work(make_day(site("Mill"), name="Own")))
    assert studied() == (["Own"], [f"{example.name} is left out: it is a sample."])


@pytest.mark.parametrize("fields", [{}, {"spread": {"travel": 20, "unload": 20}}])
def test_days_and_compare_give_the_same_gains(run, tmp_path, fields):
    path = tmp_path / "day.json"
    path.write_text(json.dumps(yard_data(order(stand_minutes=10), **fields)), encoding="utf-8")
    options = path, "--time-limit", "0.2", "--rates", "waiting_hour=120", "--json"
    (day,), compared = json.loads(run("days", *options)[1])["days"], json.loads(run("compare", *options)[1])
    gains = [{name: figure for name, figure in result.items() if "gain" in name} for result in (day, compared)]
    assert gains[0] == gains[1] and ("expected_gain" in day) == bool(fields)
