import io
import shutil
import sys
import time
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import pytest

from rmcdp import InputError
from rmcdp.access.guesses import FREE_TRIES, MOST_TRIES_A_MINUTE, Guesses, TooManyTriesError
from rmcdp.access.links import PlantLinks
from rmcdp.access.password import LOG_IN_SECONDS, OfficePassword
from rmcdp.store.folder import Folder
from rmcdp.support.backup import backup_of
from rmcdp.support.bug_report import bug_report
from rmcdp.support.restoring import restore
from tests.cli.command import rmcdp
from tests.dashboard import save_day
from tests.yards import make_yard, order

PASSWORD = "hormigón armado"


@pytest.fixture
def office(data_dir):
    office = OfficePassword(data_dir)
    office.set(PASSWORD)
    return office


def test_it_is_stored_salted_and_hashed(office, data_dir, tmp_path):
    other = OfficePassword(tmp_path)
    other.set(PASSWORD)
    assert "armado" not in (data_dir / "access" / "password.json").read_text()
    assert office.stored().scrypt != other.stored().scrypt and office.cookie_name != other.cookie_name
    assert office.stored().matches(unicodedata.normalize("NFD", PASSWORD) + " ")
    assert not office.stored().matches(PASSWORD.upper())


@pytest.mark.parametrize(("text", "named"), [("", "at least 8"), ("a       ", "at least 8"), ("a" * 201, "at most")])
def test_a_password_of_the_wrong_length_is_refused(data_dir, text, named):
    with pytest.raises(InputError, match=named):
        OfficePassword(data_dir).set(text)
    assert OfficePassword(data_dir).stored() is None


def test_a_log_in_outlives_a_restart_but_not_a_month_or_its_log_out(office, data_dir, monkeypatch):
    mine, theirs = office.stored().new_log_in(), office.stored().new_log_in()
    office.log_out(mine)
    restarted = OfficePassword(data_dir).stored()
    assert restarted.log_in_id(theirs) and not restarted.log_in_id(mine)
    later = time.time() + LOG_IN_SECONDS + 5
    monkeypatch.setattr("time.time", lambda: later)
    assert not restarted.log_in_id(theirs)


def test_a_folder_that_drops_out_is_not_a_removed_password(office, data_dir):
    assert office.stored()
    shutil.rmtree(data_dir)
    with pytest.raises(InputError, match="cannot be reached"):
        office.stored()


def test_a_folder_that_cannot_be_written_is_named(data_dir):
    (data_dir / "access").touch()
    with pytest.raises(InputError, match="Nothing was changed"):
        OfficePassword(data_dir).set(PASSWORD)


def test_backups_and_bug_reports_hold_no_secret_and_a_restore_brings_none_back(office, data_dir):
    save_day(data_dir, make_yard(order()))
    links = PlantLinks(data_dir)
    links.make("North")
    secrets = office.stored().scrypt, office.stored().signing_key, links.paths()["North"][-24:]
    backup = backup_of(Folder(data_dir))
    given_away = bug_report(data_dir) + "".join(file.content.decode() for file in backup.files.values())
    assert backup.days and not any(secret in given_away for secret in secrets)
    links.withdraw("North")
    office.set("the new password")
    restore(backup, Folder(data_dir))
    assert links.paths() == {} and office.stored().matches("the new password")


def test_the_command_replaces_a_forgotten_or_damaged_password_and_keeps_the_links(office, data_dir, monkeypatch):
    PlantLinks(data_dir).make("North")
    (data_dir / "access" / "password.json").write_text("{")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\ufeffcontraseña\r\n".encode())))
    assert rmcdp("password")[0] == 0 and office.stored().matches("contraseña")
    assert rmcdp("password")[0] == 2, "an empty line sets nothing"
    assert rmcdp("password", "--remove")[0] == 0 and office.stored() is None
    assert list(PlantLinks(data_dir).paths()) == ["North"]


@dataclass
class Known:
    """A password that takes no time to check."""

    salt: str = ""

    def matches(self, text):
        return text == "right"


def wait_for(guesses, computer="office", text="wrong", stored=None):
    try:
        guesses.is_right(stored or Known(), text, computer)
    except TooManyTriesError as error:
        return error.seconds
    return 0


def test_the_wait_doubles_up_to_five_minutes_and_ends_with_the_right_password():
    now, waits = 0, []
    guesses = Guesses(lambda: now)
    for _ in range(13):
        waits.append(wait_for(guesses))
        if waits[-1]:
            now += waits[-1]
            assert wait_for(guesses) == 0
    assert waits == [0, 0, 0, 0, 0, 5, 10, 20, 40, 80, 160, 300, 300]
    assert wait_for(guesses, text="right") == 300
    assert wait_for(guesses, "another computer") == wait_for(guesses, stored=Known("a new password")) == 0
    now += 300
    assert guesses.is_right(Known(), "right", "office") and wait_for(guesses) == 0


def test_neither_many_tries_at_once_nor_many_addresses_help():
    guesses = Guesses(lambda: 0)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda _: wait_for(guesses), range(50))).count(0) == FREE_TRIES
    assert [wait_for(guesses, str(number)) for number in range(50)].count(0) == MOST_TRIES_A_MINUTE - FREE_TRIES


def test_right_passwords_hold_nobody_up():
    guesses = Guesses(lambda: 0)
    assert {wait_for(guesses, text="right") for _ in range(2 * MOST_TRIES_A_MINUTE)} == {0}
