"""The pages, the report and the command line say the same of the same day."""

import html
import json
import random

import pytest

from rmcdp import solve
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.findings import gather
from rmcdp.dayfile.files import day_to_text
from rmcdp.reports.management import report_html
from tests.cli.command import rmcdp
from tests.dashboard import open_page
from tests.days import make_day, site


def small_day(seed):
    """Small enough for every solve to end in a proof."""
    rng = random.Random(seed)
    sites = [
        site(
            f"S{number}",
            demand=rng.choice([10, 20]),
            travel_minutes=rng.randint(5, 30),
            requested=f"07:{rng.randint(20, 50)}",
            priority=rng.randint(1, 1 + seed % 2),
        )
        for number in range(3)
    ]
    return make_day(*sites, plant={"trucks": rng.randint(1, 3)})


def headline(page):
    assert not page.exception
    return page.subheader[0].value.replace("\\", "")


@pytest.mark.parametrize("seed", range(4))
def test_the_gain_and_the_fleet_read_alike_everywhere(seed, tmp_path):
    day = small_day(seed)
    plan = solve(day, iterations=5000)
    (path := tmp_path / "day.json").write_text(day_to_text(day), encoding="utf-8")
    gain, fleet = headline(open_page("compare", day, plan)), headline(open_page("how_many_trucks"))
    findings = gather(day, plan, effort=Effort(iterations=5000))
    report = html.unescape(report_html(findings))
    assert plan.status == "optimal" and gain.startswith(f"{plan.waiting_minutes} min")
    assert gain in report and fleet in report
    assert gain in rmcdp("compare", path, "--time-limit", 1)[1]
    assert json.loads(rmcdp("sweep", path, "--trucks", "1:8", "--json")[1])["summary"] == fleet
    enough, worst = int(fleet.split()[0]), findings.bottleneck.worst
    assert enough > day.plant.trucks or not (worst and worst.suspect == "fleet")
