import json

import pytest

from rmcdp.dayfile.bundled import SAMPLES
from tests.cli.command import rmcdp

DAY, EXPORT = SAMPLES / "tickets-day.json", SAMPLES / "tickets-day.csv"


def test_the_day_is_printed_with_its_tickets_and_a_second_reading_changes_nothing(tmp_path):
    status, out, err = rmcdp("tickets", DAY, EXPORT, "--now", "9:00")
    assert status == 0 and "13 new tickets" in err and "Not taken: 70416" in err
    first = json.loads(out)["dispatched"][0]
    assert (first["ticket"], first["site"], first["observed"]["on_site"]) == ("70411", "Linden School hall", "07:08")
    (tmp_path / "day.json").write_text(out)
    assert rmcdp("tickets", tmp_path / "day.json", EXPORT, "--now", "09:00")[1] == out


def test_columns_and_names_can_be_given(tmp_path):
    (tmp_path / "t.csv").write_text("Works;Rig;Loading\nLSH;Blue;06:40\n")
    options = "--column", "Works=name", "--column", "B=truck", "--match", "blue=12", "--match", "LSH=Linden School hall"
    (load,) = json.loads(rmcdp("tickets", DAY, tmp_path, *options)[1])["dispatched"]
    assert (load["site"], load["truck"], load["volume"]) == ("Linden School hall", 12, 8)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ([EXPORT, "--now", "soon"], "is not a time"),
        ([EXPORT, "--column", "TruckCode=ignore"], "no column for the truck"),
        ([EXPORT, "--match", "9001=Nowhere"], "write TEXT=NAME"),
    ],
)
def test_bad_input_is_named(arguments, named):
    status, out, err = rmcdp("tickets", DAY, *arguments)
    assert (status, out) == (2, "") and named in err
