"""Several days at once: the saved ones, or a folder's. One that cannot be used is named and left out."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePath

from rmcdp.analysis.effort import ShouldStop, never
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import day_from_bytes, read_bytes
from rmcdp.dayfile.pours import sent_orders
from rmcdp.dayfile.spelling import free_name
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.sample_parts import is_sample
from rmcdp.model.faults import InputError
from rmcdp.store.day_index import DaySummary, ListedDay
from rmcdp.store.folder import Folder


@dataclass
class DaySet:
    days: dict[str, Day] = field(default_factory=dict)
    """By a name of their own."""
    left_out: list[str] = field(default_factory=list)

    def add_file(self, name: str, content: Callable[[], bytes], *, by_title: bool = False) -> None:
        try:
            day = day_from_bytes(content(), name)
        except InputError as error:
            self.left_out.append(f"{name} is left out. {error.faults[0].message}")
            return
        title = (_title(day) if by_title else "") or PurePath(name).stem
        if not sent_orders(day):
            self.left_out.append(_nothing_to_plan(title))
        else:
            self.days[free_name(title, self.days)] = day

    def add_path(self, path: Path) -> None:
        """Add a day file, or a folder with day files directly in it."""
        for file in sorted(path.glob("*.json")) if path.is_dir() else [path]:
            self.add_file(file.name, partial(read_bytes, file))

    def leave_out_samples(self) -> None:
        """A sample says nothing about the firm's fleet. The samples stay if there is no other day."""
        samples = [title for title, day in self.days.items() if is_sample(draft_of(day))]
        if len(samples) < len(self.days):
            self.days = {title: day for title, day in self.days.items() if title not in samples}
            self.left_out += [f"{title} is left out: it is a sample." for title in samples]


def saved_days(folder: Folder, keys: Iterable[str] | None = None, should_stop: ShouldStop = never) -> DaySet:
    """Read the saved days that have these keys, or else all."""
    found = DaySet()
    for key in sorted(folder.saved() if keys is None else keys):
        if should_stop():
            break
        found.add_file(f"{key}.json", partial(read_bytes, folder.day_file(key)), by_title=True)
    return found


def days_on_offer(listed: Iterable[ListedDay]) -> tuple[dict[str, str], list[str]]:
    """Give the titles, by key, of the saved days that are worth reading, and a sentence about each of the others."""
    titles: dict[str, str] = {}
    taken: set[str | None] = set()
    left_out = []
    for day in sorted(listed, key=lambda day: day.key):
        title = (_title(day.summary) if day.summary else "") or day.key
        if day.problem:
            left_out.append(f"{day.key}.json is left out. {day.problem}")
        elif day.summary and not day.summary.has_orders_to_plan:
            left_out.append(_nothing_to_plan(title))
        else:
            titles[day.key] = free_name(title, taken)
            taken.add(titles[day.key])
    return titles, left_out


def _title(day: Day | DaySummary) -> str:
    return " ".join(filter(None, [day.date, day.name]))


def _nothing_to_plan(title: str) -> str:
    return f"{title} is left out: it has no orders to plan."
