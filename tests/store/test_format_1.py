"""format_1/ is a data folder as release 1.0 wrote it. Never regenerate it: users have folders like it."""

import json
import shutil
from pathlib import Path

from rmcdp import check
from rmcdp.dayfile.files import read_day
from tests.drafts import problems, with_cells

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


def test_a_format_1_work_file_keeps_all_that_was_typed_and_is_left_alone_until_an_edit(new_tab, data_dir):
    shutil.copytree(KEPT, data_dir, dirs_exist_ok=True)
    (file,) = (data_dir / "work").iterdir()
    work = json.loads(file.read_bytes())
    work["draft"]["settings"] |= {"closes": "dusk", "trucks": "12", "gap_weight": "4"}
    work["draft"]["stops"] = [{"from": "12:00"}]
    work["draft"]["rows"][0]["cells"]["name"] = "Renamed"
    file.write_text(json.dumps(work), "utf-8")
    current = new_tab().current
    assert json.loads(file.read_bytes()) == work
    assert problems(current.draft)[0].startswith('Plant: Closes "dusk" is not a time')
    assert problems(current.draft)[1] == "Stop 1: fill in To."
    mended = with_cells(with_cells(current.draft, 0, "plants", closes="20:00"), 0, "stops", to="12:30")
    current.type(mended.but(rows=mended.rows[:-1]))
    day = new_tab().current.reading.day
    assert (day.file_format, day.plant.trucks, day.gap_weight, day.plant.trucks_out[0].until) == (1, 12, 4, "10:00")
    assert (day.dispatched[0].site, [order.on_hold for order in day.sites]) == ("Renamed", [False, False, True])
    assert json.loads(file.read_bytes())["format"] == 5
