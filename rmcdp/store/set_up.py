"""The day with which a new user starts, and what is kept of a set-up that has changed."""

import datetime

from rmcdp.dayfile.day import SpreadRecord
from rmcdp.dayfile.validate import edited, parse_day
from rmcdp.editor.draft import NEW_GAP_WEIGHT, Draft, FrozenModel
from rmcdp.editor.edits import next_day
from rmcdp.store.work import Work, fresh_work

STEP = "set-up-step"
"""In a day's memory: the step that its set-up has reached, from 1."""
CONFIRMED = "sample-plants-confirmed"
"""A preference: the user has said that a sample's plant and trucks are just like their own."""
ONLY_FOR_THE_DAY = -1.0
"""In place of the time at which a day's set-up changed. New days then take theirs from any other day first."""


class EarlierSetUp(FrozenModel):
    """What a day's memory holds under `SET_UP_BEFORE`."""

    draft: Draft
    changed: float

    @classmethod
    def of(cls, work: Work) -> "EarlierSetUp":
        return cls(draft=next_day(work.draft), changed=work.changed.plants)


def blank_work(name: str, date: datetime.date) -> Work:
    """Begin a day whose output and truck size the user has to type. Until then its file has common ones."""
    plant = {"opens": "06:00", "output_per_hour": 60, "truck_capacity": 8, "speed": 40, "washout_minutes": 5}
    labels = {"name": name or None, "date": date.isoformat()}
    day = parse_day({"format": 1, "gap_weight": NEW_GAP_WEIGHT, "plant": plant, "sites": []} | labels)
    work = fresh_work(edited(day, spread=SpreadRecord().to_json()))
    draft = work.draft.but(
        plants=(work.draft.plants[0].with_cells({"output_per_hour": ""}),),
        trucks=(work.draft.trucks[0].with_cells({"capacity": ""}),),
    )
    return work.but(draft=draft, memory={STEP: 1})
