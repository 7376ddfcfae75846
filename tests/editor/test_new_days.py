import datetime

from rmcdp.dayfile.validate import edited
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.edits import with_delays, without_events
from rmcdp.editor.reading import read_draft
from rmcdp.session.workspace import day_like
from rmcdp.store.set_up import blank_work
from rmcdp.store.work import fresh_work
from tests.days import sample

USUAL, OWN = {"travel": 20, "unload": 30}, {"travel": 12, "unload": 0}
DATE = datetime.date(2030, 5, 6)


def test_new_days_allow_for_delays_and_keep_the_users_own_figures():
    stored = sample("paper-1")
    assert blank_work("", DATE).day.spread.to_json() == USUAL and blank_work("", DATE).draft.allows_for_delays
    assert day_like(fresh_work(stored), "", DATE).day.spread.to_json() == USUAL
    assert day_like(fresh_work(edited(stored, spread=OWN)), "", DATE).day.spread.to_json() == OWN


def test_a_stored_day_and_its_copy_keep_their_meaning_until_the_choice_is_made():
    draft = draft_of(sample("paper-1"))
    assert read_draft(draft).day.spread is None and read_draft(without_events(draft)).day.spread is None
    assert read_draft(with_delays(draft, True)).day.spread.to_json() == USUAL
    assert with_delays(with_delays(draft, True), False) == draft
