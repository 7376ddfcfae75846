"""Whether what one browser tab shows is still what is saved."""

from collections.abc import Collection, Mapping
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.session.workspace import Workspace
from rmcdp.store.accepted import Origin
from rmcdp.store.history import Step
from rmcdp.store.news import News


class View:
    def __init__(self, days: Workspace) -> None:
        self.days = days
        self.refused = False
        """The user's last click was not acted on."""
        self.times_followed = 0
        """How often this tab has caught up with another."""
        self._shows = News.ANY
        self._folder_stamp: str | None = None
        self._fresh_controls: set[str] = set()
        """Those drawn since this tab last caught up. Any other is left over from an older version of the day."""

    def catch_up(self, shows: News) -> None:
        """Take in what other tabs saved, before drawing a page that shows these parts of the day."""
        self._shows, self._folder_stamp = shows, None
        if self.days.sync(shows):
            self._fresh_controls.clear()
            self.times_followed += 1

    def note_drawn(self, control: str) -> None:
        self._fresh_controls.add(control)

    def note_other_days_drawn(self) -> None:
        """Note that the page shows other days or the site book, so any change in the folder calls for drawing it."""
        self._folder_stamp = self.days.folder.whole_stamp()

    def admit(self, clicked: Collection[str]) -> bool:
        """Whether to act on clicks on these controls: only if they were drawn for the day as it is saved now."""
        self.refused = bool(clicked) and (not self._fresh_controls.issuperset(clicked) or self._has_news())
        return not self.refused

    def take_step(
        self, label: str, day: Day, plan: Plan, memory: Mapping[str, Any], origin: Origin | None = None
    ) -> bool:
        """Save what a click came to as a step of Undo, unless another tab changed the day while it was worked out."""
        with self.days.current.up_to_date() as is_up_to_date:
            if is_up_to_date:
                self.days.current.set_day(day, plan, memory, label=label, origin=origin)
        self.refused = not is_up_to_date
        return is_up_to_date

    def remember(self, name: str, value: Any) -> None:
        """Save what a click came to without a step, unless another tab has changed the day."""
        with self.days.current.up_to_date() as is_up_to_date:
            if is_up_to_date:
                self.days.current.remember(name, value)
        self.refused = not is_up_to_date

    def undo(self, step: Step) -> bool:
        """Take back the step that a button named, unless another tab has taken a later one."""
        try:
            self.refused = not self.days.current.undo(step)
        except InputError as error:
            self.days.current.warnings[:] = dict.fromkeys([*self.days.current.warnings, str(error)])
            return False
        return not self.refused

    def is_behind(self) -> bool:
        """Whether the page should be drawn again."""
        return self._has_news() or self._folder_stamp not in (None, self.days.folder.whole_stamp())

    def _has_news(self) -> bool:
        return bool(self.days.waiting_news() & self._shows)
