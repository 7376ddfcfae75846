import asyncio
import datetime
import html
import re

import pytest

from rmcdp import solve
from rmcdp.access.links import PlantLinks
from rmcdp.access.plant_pages import PlantPages
from rmcdp.dayfile.validate import edited
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.dashboard import save_day
from tests.days import sample
from tests.yards import make_yard, order

TODAY, YESTERDAY = "2026-06-02", "2026-06-01"
MILL = order("Mill", demand=30, mix="C30", plants=["North"], customer="Ann's Floors", phone="07700 900123")
QUAY = order("Quay", demand=6, plants=["South"])


def save(folder, *orders, **fields):
    """North loads Mill at 07:45, 08:00 and 08:15."""
    day = make_yard(*orders or (MILL, QUAY), **{"date": TODAY} | fields)
    save_day(folder, day, solve(day, "booked"))


class Phone:
    def __init__(self, folder, plant="North"):
        self.folder, self.plant = folder, plant
        PlantLinks(folder).make(plant)
        self._scope = {"type": "http", "method": "GET", "path": PlantLinks(folder).paths()[plant]}
        self._pages = PlantPages(None, folder, lambda: self._moment)

    def source(self, time):
        self._moment, sent = datetime.datetime.fromisoformat(f"{TODAY} {time}"), []

        async def send(message):
            sent.append(message)

        asyncio.run(self._pages(self._scope, None, send))
        return sent[1]["body"].decode()

    def reads(self, time):
        main = re.search(r"<main.*</main>", self.source(time), re.DOTALL)[0]
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", main)).split())


@pytest.fixture
def phone(data_dir):
    return Phone(data_dir)


def test_it_follows_the_clock_and_shows_only_its_plant(data_dir, phone):
    save(data_dir)
    stamp = Folder(data_dir).whole_stamp()
    early = phone.reads("07:30")
    assert re.search(r"07:45 in 15 min 10 m³ · C30 Truck \d Mill load 1 of 3 08:00 in 30 min", early)
    assert "3 loads to go, 30 m³. The last is at 08:15." in early
    assert not any(private in phone.source("07:30") for private in ("Quay", "South", "Floors", "07700"))
    assert re.search(r"07:45 as planned 10 m³ · C30 · Truck \d · Mill 08:00 now .* 2 loads to go", phone.reads("08:01"))
    assert "2026 No more loads." in phone.reads("12:00")
    assert Folder(data_dir).whole_stamp() == stamp


def test_a_load_whose_order_has_changed_is_marked_until_the_next_plan(data_dir, phone):
    save(data_dir, MILL, order("Barn", demand=10, plants=["North"], requested="11:00"))
    assert "changed" not in phone.reads("07:30")
    current = Workspace(Folder(data_dir)).current
    changed = edited(current.work.day, sites=[current.work.day.sites[0].to_json()])
    current.set_day(changed, label="cancel")
    page = phone.reads("07:30")
    assert "has not planned again" in page and page.count("Ask the office first") == 1
    assert "Barn load 1 of 1 This order has changed" in page
    current.accept(changed, solve(changed, "booked"))
    assert "Barn" not in phone.reads("07:30") and "changed" not in phone.reads("07:30")


def test_a_night_pour_goes_on_past_midnight_beside_the_new_day(data_dir, phone):
    save(data_dir, order("Tunnel", demand=50, plants=["North"], requested="23:45"), date=YESTERDAY)
    save(data_dir)
    assert re.search(r"1 Jun 2026 .*00:15 in 5 min .*Tunnel .* 2 Jun 2026 07:45 10 m³", phone.reads("00:10"))
    assert "Tunnel" not in phone.reads("00:50")


def test_another_date_is_never_shown(data_dir, phone):
    save(data_dir, date=YESTERDAY)
    save(data_dir, date="2026-06-03")
    assert "no day for today" in phone.reads("07:30") and "Mill" not in phone.reads("07:30")


def test_a_trial_copy_does_not_displace_the_day_under_way(data_dir, phone):
    save(data_dir, name="Real", now="07:00")
    save(data_dir, name="Trial")
    assert "Real, Tue 2 Jun" in phone.reads("07:30")


def test_a_time_that_the_office_has_set_ahead_of_the_clock_is_named(data_dir, phone):
    save(data_dir, now="07:40")
    assert re.search("set the time to 07:40.* 07:45 in 5 min", phone.reads("06:00"))
    assert "set the time" not in phone.reads("07:42") and "07:45 in 3 min" in phone.reads("07:42")


def test_where_loadings_are_recorded_one_that_is_behind_stays_next(data_dir, phone):
    first = {"site": "Mill", "truck": 1, "plant": "North", "volume": 10, "load_start": "07:45"}
    save(data_dir, now="07:51", dispatched=[first | {"observed": {"left": "07:50"}}])
    assert re.search(r"07:45 left 10 m³ .* 08:00 7 min late 10 m³ · C30 .* 2 loads to go", phone.reads("08:12"))


def test_a_sample_is_shown_as_one(data_dir):
    day = sample("ordinary-morning")
    save_day(data_dir, day, solve(day, "booked"))
    page = Phone(data_dir, day.plants[0].name).reads("23:00")
    assert "sample day" in page and "does not follow the clock" in page and day.sites[0].name in page


def test_what_is_missing_is_named(data_dir, phone):
    save_day(data_dir, make_yard(MILL, date=TODAY))
    assert "not planned this day yet" in phone.reads("07:30")
    assert "no plant called West" in Phone(data_dir, "West").reads("07:30")
    (data_dir / "access" / "links.json").write_text("[]")
    assert "cannot be read" in phone.reads("07:30")


def test_names_stay_text(data_dir, phone):
    name = "<script>alert(1)</script> {{ 7 * 7 }}"
    save(data_dir, order(name, plants=["North"], mix="<b>"), name="</main>")
    assert name in phone.reads("07:30") and "<script>alert" not in phone.source("07:30")


def test_a_link_stays_until_it_is_withdrawn_and_is_then_a_new_one(data_dir):
    links = PlantLinks(data_dir)
    links.make("North")
    first = links.paths()["North"]
    links.make("South")
    links.make("North")
    assert links.plant_at(first) == links.plant_at(first + "/") == "North"
    links.withdraw("North")
    links.make("North")
    assert links.plant_at(first) is None and links.plant_at(links.paths()["South"]) == "South"
