"""Reading what was typed into a form about one day."""

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dispatch.events.departures import on_plans_clock
from rmcdp.editor.afternoons import means_afternoon
from rmcdp.model.clock import NOON, minute, wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.sheets.cells.parser import CellError, Setting, read_cell


class AnswerReader:
    def __init__(self, day: Day, plan: Plan | None) -> None:
        """The plan tells whether a time after midnight belongs to the night that follows the day."""
        self.day, self.now, self._plan = day, present_minute(day), plan
        self.remarks: list[str] = []
        """Conversions made in reading this run's figures."""

    def figure(self, field: str, label: str, text: str) -> float:
        """Give what was typed for a day file's field; for a time of day, its minute. Raises `InputError`."""
        try:
            reading = read_cell(field, text, Setting(units=self.day.units))
        except CellError as error:
            raise InputError(f'{label}: "{text}" {error}') from None
        if reading.value is None:
            raise InputError(f"{label} is empty. Fill it in.")
        if reading.note:
            self._remark(label, text, reading.note)
        return (
            self._time(field, label, text, minute(reading.value)) if isinstance(reading.value, str) else reading.value
        )

    def _time(self, field: str, label: str, text: str, time: int) -> int:
        """As in the orders table, "1:30" is the afternoon. Once that has passed, it may belong to a night pour."""
        on_the_clock = on_plans_clock(self._plan, time) if self._plan else time
        is_night = on_the_clock != time and (self.now or 0) > time + NOON
        opens = min(minute(plant.opens) for plant in self.day.plants)
        # The day's own time may well be set to before the plants open, so that box asks instead.
        if field == "now" or is_night or not means_afternoon(text, time, opens):
            return on_the_clock
        self._remark(label, text, f"is taken as {wall_clock(time + NOON)}.")
        return time + NOON

    def _remark(self, label: str, text: str, note: str) -> None:
        if (remark := f'{label}: "{text}" {note}') not in self.remarks:
            self.remarks.append(remark)

    def whole(self, field: str, label: str, text: str) -> int:
        """Give a time, minutes or a truck number, which the cell parser reads as whole numbers."""
        return int(self.figure(field, label, text))
