"""What the lists need to know of each saved day, so that they need not open them all.

The day files are the truth. A line of the index counts only while the day's files are as they were when it was made,
and an index that is missing, damaged or of another format counts as an empty one.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Final, Literal

from rmcdp.dayfile.pours import sent_orders
from rmcdp.dayfile.values import Date
from rmcdp.editor.draft import FrozenModel, filled
from rmcdp.editor.sample_parts import has_sample_plants, is_sample
from rmcdp.model.faults import InputError
from rmcdp.store.disk import write_together
from rmcdp.store.folder import Folder, stamp_of
from rmcdp.store.work import Work

INDEX_FORMAT: Final = 4
"""Raise it when a summary gets another meaning, as it does when the samples change."""

CONTACTS = ("customer", "phone", "reference")
"""The fields by which an order is found, besides its site."""


class DaySummary(FrozenModel):
    name: str
    date: Date | None
    order_count: int
    volume: float
    """Of the orders that are not on hold."""
    volume_unit: str
    site_names: tuple[str, ...]
    contacts: tuple[str, ...]
    """The customers, phone numbers and order numbers, each once."""
    has_orders_to_plan: bool
    has_trucks: bool
    has_observed_times: bool
    is_sample: bool
    has_sample_plants: bool
    plants_changed: float
    """When the plants, trucks or settings were last changed."""


@dataclass(frozen=True)
class ListedDay:
    """A line in the list of saved days. With neither a summary nor a problem, the day has not been read yet."""

    key: str
    summary: DaySummary | None = None
    problem: str | None = None
    """Why the day cannot be opened."""

    @property
    def is_read(self) -> bool:
        return self.summary is not None or self.problem is not None


class _IndexFile(FrozenModel):
    format: Literal[4]
    summaries: dict[str, DaySummary]
    """By `DayIndex._version`."""


def summary_of(work: Work) -> DaySummary:
    draft = work.draft
    return DaySummary(
        name=draft.name,
        date=draft.date,
        order_count=draft.order_count,
        volume=sum(site.demand for site in work.day.sites if not site.on_hold),
        volume_unit=work.day.volume_unit,
        site_names=tuple(row.name for row in draft.rows),
        contacts=tuple(dict.fromkeys(row.cells[key] for row in draft.rows for key in CONTACTS if key in row.cells)),
        has_orders_to_plan=bool(sent_orders(work.day)),
        has_trucks=bool(filled(draft.trucks)),
        has_observed_times=any(fact.observed for fact in work.day.dispatched),
        is_sample=is_sample(draft),
        has_sample_plants=has_sample_plants(draft),
        plants_changed=work.changed.plants,
    )


class DayIndex:
    """One tab's copy of the index. Tabs and servers share what they have read through its file."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._path = folder, folder.path / "index.json"
        self._summaries: dict[str, DaySummary] = {}
        self._problems: dict[str, str] = {}
        """These are not saved, as the cause may pass: another program can hold a file for a moment."""
        self._versions_on_disk: set[str] = set()
        self._stamp: object = None

    def listed(self, *, deleted: bool = False) -> list[ListedDay]:
        """List every day, the last saved first, without opening any."""
        self._take_in()
        return [self._known(key, self._version(key, deleted)) for key in self._folder.saved(deleted=deleted)]

    def read(self, key: str, *, deleted: bool = False) -> ListedDay:
        """Give a day's line, opening its files if the index does not have them as they are."""
        # Taken first, so that a save during the reading leaves the line out of date rather than wrong.
        version = self._version(key, deleted)
        if not self._known(key, version).is_read:
            try:
                work = self._folder.peek(key, deleted=deleted)
            except InputError as error:
                self._problems[version] = problem_with_file(key, error)
            else:
                if work is None:
                    return ListedDay(key, problem="It is gone.")
                self._summaries[version] = summary_of(work)
        return self._known(key, version)

    def save(self) -> None:
        """Write what is known of the days as they are. On a full or read-only disk it stays in this tab alone."""
        with suppress(OSError, ValueError):
            self._take_in()
            current = {version: self._summaries[version] for version in self._versions() if version in self._summaries}
            if current.keys() != self._versions_on_disk:
                content = _IndexFile(format=INDEX_FORMAT, summaries=current).model_dump_json().encode()
                with self._folder.locked():
                    write_together({self._path: content})
                    self._stamp, self._versions_on_disk = stamp_of(self._path), set(current)

    def _known(self, key: str, version: str) -> ListedDay:
        return ListedDay(key, self._summaries.get(version), self._problems.get(version))

    def _version(self, key: str, deleted: bool) -> str:
        """Name the day together with the state of its files."""
        return ascii((key, *self._folder.stamp(key, deleted=deleted)))

    def _versions(self) -> Iterable[str]:
        return [self._version(key, deleted) for deleted in (False, True) for key in self._folder.saved(deleted=deleted)]

    def _take_in(self) -> None:
        """Add what other tabs and servers have written to the file."""
        stamp = stamp_of(self._path)
        if stamp == self._stamp:
            return
        try:
            summaries = _IndexFile.model_validate_json(self._path.read_bytes()).summaries
        except (OSError, ValueError):
            summaries = {}
        self._summaries.update(summaries)
        self._stamp, self._versions_on_disk = stamp, set(summaries)


def problem_with_file(key: str, error: InputError) -> str:
    """Say why a saved day cannot be opened, naming its file."""
    message = error.faults[0].message
    return message if key in message else f"{key}.json: {message}"
