"""format_1/ is a data folder as release 1.0 wrote it. Never regenerate it: users have folders like it."""

import shutil
from pathlib import Path

from rmcdp import check, read_day

KEPT = Path(__file__).with_name("format_1")


def test_a_format_1_day_file_opens():
    day = read_day(KEPT / "days" / "2026-06-01-kept-for-good-0a1b2c.json")
    assert [(site.name, site.demand) for site in day.sites] == [("Café Müller", 22.5), ("007", 9), ("Held", 4)]
    assert (day.units, day.now, day.dispatched[0].volume, day.plant.trucks_out[0].until) == ("us", "07:10", 8, "10:00")


def test_a_format_1_data_folder_opens_with_everything_in_it(new_tab, data_dir):
    shutil.copytree(KEPT, data_dir, dirs_exist_ok=True)
    workspace = new_tab()
    day, plan = workspace.current.accepted()
    assert (day.name, len(plan.loads), check(day, plan)) == ("Kept for good", 4, [])
    assert workspace.current.draft.rows[-1].cells == {"name": "Half typed", "demand": "7,5"}
    assert (workspace.current.work.memory, workspace.preference("example")) == ({"example": {"rate": 80}}, 15)
    assert workspace.current.warnings == []
