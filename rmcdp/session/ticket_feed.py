"""Where the open day's tickets come from, and taking them in: an upload, a watched file or folder, or a sample's."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial, reduce
from pathlib import Path
from typing import Any, NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.samples import sample_tickets
from rmcdp.dispatch.events.day_changes import change_order
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.events.lifting import lifted_pins, without_blocking_pins
from rmcdp.dispatch.now.clock import clock_time
from rmcdp.dispatch.observed import stamps_of
from rmcdp.dispatch.replanning.holding import Holding, holding
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.dispatch.tickets.equipment import with_truck
from rmcdp.dispatch.tickets.merging import TakenTickets, with_tickets
from rmcdp.dispatch.tickets.questions import Matches, OpenQuestion, Reply
from rmcdp.dispatch.tickets.ticket import Export
from rmcdp.editor.sample_parts import is_sample
from rmcdp.model.faults import Fault, InputError
from rmcdp.model.plan import Plan
from rmcdp.session import running_clock
from rmcdp.session.workspace import Workspace
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.columns.memory import recalled
from rmcdp.sheets.source import SHEET_ENDINGS
from rmcdp.sheets.tickets.columns import missing_columns
from rmcdp.sheets.tickets.reading import open_export, read_tickets
from rmcdp.sheets.tickets.sources import ExportFile, export_files, read_file, read_files
from rmcdp.sheets.tickets.vocabulary import TICKET_FIELDS
from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import CLOCK_STOPPED, TICKET_MATCHES, TICKETS_WATCHED
from rmcdp.store.work import same_to_plan
from rmcdp.wording.holding import why_no_plan

WATCHED_PATH, TICKET_COLUMNS, TICKET_NAMES = "ticket_source", "ticket_columns", "ticket_names"
"""Preferences. The last holds the export's names for trucks and plants, which are the same every day."""


class Upload(NamedTuple):
    content: bytes
    name: str


@dataclass
class TicketFeed:
    """One tab's reading of one day's tickets."""

    days: Workspace
    tolerance: int
    upload: Upload | None = None
    taken: TakenTickets | None = None
    problem: str = ""
    """Why the last reading changed nothing."""
    unplanned: Day | None = None
    """The day with its tickets, if that has no plan."""
    holding: Holding | None = None
    """What would give that day a plan."""
    layout: Layout | None = None
    """Of the file that was read last."""
    needs_columns: bool = False
    files: list[ExportFile] = field(default_factory=list)
    _exports: dict[ExportFile, Export] = field(default_factory=dict)
    _read_with: object = None
    _read_for: Day | None = None
    _stamps_before_upload: int = 0
    _last_asked: tuple[bool, Mapping[str, Any] | None, Callable[[Day], Day] | None] = (False, None, None)
    """The last reading's `to_the_end`, `memory` and `amend`."""

    @property
    def watched_path(self) -> Path | None:
        path = self.days.preference(WATCHED_PATH)
        return Path(path) if isinstance(path, str) and path else None

    @property
    def sample(self) -> Path | None:
        current = self.days.current
        return sample_tickets(current.work.day) if is_sample(current.draft) else None

    @property
    def is_watching(self) -> bool:
        """The watched export is read for today's day, and for any other only when asked."""
        current, accepted = self.days.current, self.days.current.accepted()
        if self.watched_path is None or accepted is None or self.sample:
            return False
        is_today = clock_time(*accepted, running_clock.local_time()) is not None and not is_sample(current.draft)
        return is_today or bool(current.work.memory.get(TICKETS_WATCHED))

    def watch(self, typed: str) -> None:
        """Raises `InputError` if there is no such export."""
        # Windows Explorer copies a path with quotes around it.
        path = Path(typed.strip().strip('"'))
        if not path.is_absolute():
            raise InputError(r"Give the whole path, as in C:\Batch\Export or \\BATCH\Export\tickets.csv.")
        files = export_files(path, self.days.current.work.day)
        if [file.path for file in files] == [path] and path.suffix.lower().lstrip(".") not in SHEET_ENDINGS:
            raise InputError(f"{path.name} is no spreadsheet. Name a folder, or a CSV, TXT, XLSX, XLS or ODS file.")
        self.days.set_preference(WATCHED_PATH, str(path))
        self.days.current.remember(TICKETS_WATCHED, True)
        self.upload = None
        self.read(is_step=True)

    def stop_watching(self) -> None:
        self.days.set_preference(WATCHED_PATH, None)
        self._clear()

    def _clear(self) -> None:
        self.taken, self.problem, self.unplanned, self.needs_columns, self.files = None, "", None, False, []
        self.holding = None

    def has_new_files(self) -> bool:
        try:
            return self._listed(self.days.current.work.day) != self.files
        except InputError as error:
            return str(error) != self.problem

    def _listed(self, day: Day) -> list[ExportFile]:
        path = self.sample or (self.watched_path if self.is_watching else None)
        return export_files(path, day) if path else []

    def take_upload(self, upload: Upload) -> None:
        self.upload, self._stamps_before_upload = upload, _stamp_count(self.days.current.work.day)
        self.read(is_step=True)

    def keep_up(self, *, files_changed: bool) -> None:
        """Read again if the files have changed, or the day has in a way that bears on its tickets."""
        day, before = self.days.current.work.day, self._read_for
        is_undone = before is not None and _stamp_count(day) < _stamp_count(before)
        if self.upload and (files_changed or (is_undone and _stamp_count(day) <= self._stamps_before_upload)):
            self.upload = None
            self._clear()
        if before is None or files_changed or is_undone or (day != before and (self.questions or self.problem)):
            self.read()
        elif (day.now, day.dispatched) != (before.now, before.dispatched):
            has_later_stamps = self.taken and (self.taken.latest or 0) > (present_minute(before) or 0)
            if not self.upload or has_later_stamps:
                self.read()

    @property
    def questions(self) -> tuple[OpenQuestion, ...]:
        return self.taken.questions if self.taken else ()

    def answer(self, question: OpenQuestion, reply: Reply) -> None:
        names = Matches(trucks=reply.matches.trucks, plants=reply.matches.plants)
        if names != Matches():
            self.days.set_preference(TICKET_NAMES, _to_json(self._names().joined(names)))
        of_the_day = self._of_the_day().joined(reply.matches.model_copy(update={"trucks": {}, "plants": {}}))
        adding = partial(with_truck, number=reply.new_truck, tickets=question.tickets) if reply.new_truck else None
        self.read(is_step=True, memory={TICKET_MATCHES: _to_json(of_the_day)}, amend=adding)

    def hold(self, names: Sequence[str]) -> None:
        """Put these orders on hold, to make room for the tickets, and read as was last asked for."""
        to_the_end, memory, amend = self._last_asked

        def held(day: Day) -> Day:
            return reduce(partial(change_order, on_hold=True), names, amend(day) if amend else day)

        self.read(is_step=True, to_the_end=to_the_end, memory=memory, amend=held)

    @property
    def has_answers(self) -> bool:
        return self._names().joined(self._of_the_day()) != Matches()

    def forget_answers(self) -> None:
        self.days.set_preference(TICKET_NAMES, None)
        self.days.current.remember(TICKET_MATCHES, None)
        self.read()

    def _names(self) -> Matches:
        return Matches.of(self.days.preference(TICKET_NAMES))

    def _of_the_day(self) -> Matches:
        return Matches.of(self.days.current.work.memory.get(TICKET_MATCHES))

    def read(
        self,
        *,
        is_step: bool = False,
        to_the_end: bool = False,
        memory: Mapping[str, Any] | None = None,
        amend: Callable[[Day], Day] | None = None,
    ) -> None:
        """Take the tickets into the day and push its plan along. What went wrong is left in `problem`.

        is_step: the dispatcher asked for it, so Undo takes it back.
        to_the_end: a time that was set by hand moves on to the last stamp.
        amend: a change to the day that is made in the same step.
        """
        self._last_asked = to_the_end, memory, amend
        current, memory = self.days.current, dict(memory or {})
        day, accepted = current.reading.day, current.accepted()
        if day is None or accepted is None or not same_to_plan(accepted[0], day):
            return
        self._clear()
        try:
            if export := self._export(day):
                matches = self._names().joined(Matches.of(memory[TICKET_MATCHES]) if memory else self._of_the_day())
                self.taken = self._taken(day, accepted[1], export, matches, amend, to_the_end=to_the_end)
                self._save(day, accepted[1], self.taken, memory, is_step=is_step)
        except InputError as error:
            self.problem = str(error)
            self.needs_columns = any(fault.field == "columns" for fault in error.faults)
        self._read_for = current.work.day

    def _export(self, day: Day) -> Export | None:
        self.files = self._listed(day)
        if self.upload:
            sheet = open_export(*self.upload)
            return read_tickets(sheet._replace(layout=self._settled(sheet.layout)), day)
        settings = day.date, day.units, [plant.name for plant in day.plants], self.days.preference(TICKET_COLUMNS)
        known = self._exports if settings == self._read_with else {}
        self._exports, self._read_with = {}, settings

        def read(file: ExportFile) -> Export:
            self._exports[file] = known.get(file) or read_file(file, day, self._settled)
            return self._exports[file]

        # A file that was last written before the day began has none of its tickets, even if they have no date.
        first = min(datetime.date.fromisoformat(day.date), datetime.date.today()) if day.date else datetime.date.min
        files = [file for file in self.files if self.sample or file.date >= first]
        return read_files(files, read) if files else None

    def _settled(self, found: Layout) -> Layout:
        remembered = recalled(found, self.days.preference(TICKET_COLUMNS), TICKET_FIELDS)
        layout = remembered[0] if remembered else found
        is_usable = not missing_columns(layout)
        # A watched folder may hold other sheets too.
        if is_usable or not self._exports or self.upload:
            self.layout = layout
        if is_usable and (unsure := [column for column in layout.columns if not column.sure]):
            raise InputError([Fault(f"{unsure[0].label} may or may not be the time of loading.", field="columns")])
        return layout

    def _taken(
        self,
        day: Day,
        plan: Plan,
        export: Export,
        matches: Matches,
        amend: Callable[[Day], Day] | None,
        *,
        to_the_end: bool,
    ) -> TakenTickets:
        current, now, age = self.days.current, present_minute(day), None
        is_sample_export, is_watched = self.sample and not self.upload, self.is_watching and not self.upload
        follows_stamps = is_watched and not current.work.memory.get(CLOCK_STOPPED)
        if is_sample_export:
            matches, age = Matches(from_the_start=True).joined(matches), 0
        if running_clock.followed_time(current) is not None:
            if is_watched:
                age = max(0, int(running_clock.local_time().timestamp() - self.files[-1].written) // 60)
        elif to_the_end or follows_stamps or (now is None and not is_sample_export):
            now = max(filter(None, (now, with_tickets(day, export, None, matches).latest)), default=None)
            # Plants that have no tickets go on by the plan.
            day = advance(day, plan, now) if now else day
        if now is None:
            return TakenTickets(day, other_days=0 if is_sample_export else len(export.tickets))
        return with_tickets(amend(day) if amend else day, export, now, matches, age=age)

    def _save(self, day: Day, plan: Plan, taken: TakenTickets, memory: dict[str, Any], *, is_step: bool) -> None:
        current, changed = self.days.current, taken.day
        if changed == day and not memory:
            return
        journal = Journal.resume(current.work.memory.get(JOURNAL), day, plan)
        pushed = push_along(day, plan, changed, journal.told(changed, self.tolerance))
        if not pushed.found and (freer := without_blocking_pins(changed, plan)) != changed:
            changed, pushed = freer, push_along(day, plan, freer, journal.told(freer, self.tolerance))
        if not pushed.found:
            self.unplanned = changed
            self.holding = holding(day, plan, changed, journal.told(changed, self.tolerance))
            reason = why_no_plan(pushed, self.holding)
            raise InputError(f"With the latest tickets the rest of the day has no plan. {reason}")
        memory[JOURNAL] = journal.record(changed, pushed).to_json()
        with current.up_to_date() as is_up_to_date:
            if not is_up_to_date:
                self.files = []
                raise InputError("Another tab changed the day while the tickets were read.")
            label = "ticket matched" if TICKET_MATCHES in memory else "tickets read"
            current.set_day(changed, pushed, memory, label=label, is_step=is_step)
        if taken.changes and is_step:
            self.days.notices.append(f"{taken.changes}.")
        if pins := lifted_pins(day, changed):
            self.days.notices.append(f"These pins could no longer be kept, and were lifted: {'; '.join(pins)}.")


def _stamp_count(day: Day) -> int:
    return sum(len(stamps_of(fact)) for fact in day.dispatched)


def _to_json(matches: Matches) -> dict[str, Any]:
    return matches.model_dump(mode="json", exclude_defaults=True)
