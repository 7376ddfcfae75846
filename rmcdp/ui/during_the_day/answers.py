"""Reading what was typed into a form about one day."""

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dispatch.events.departures import on_plans_clock
from rmcdp.model.clock import minute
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
        if reading.note and (remark := f'{label}: "{text}" {reading.note}') not in self.remarks:
            self.remarks.append(remark)
        if isinstance(reading.value, str):
            return on_plans_clock(self._plan, minute(reading.value)) if self._plan else minute(reading.value)
        return reading.value

    def whole(self, field: str, label: str, text: str) -> int:
        """Give a time, minutes or a truck number, which the cell parser reads as whole numbers."""
        return int(self.figure(field, label, text))
