"""The drivers' papers: the call-in list, and a run sheet for each."""

from collections import defaultdict
from collections.abc import Callable

from rmcdp.dayfile.extras import driver_name, has_driver_hours, several_plants, several_sizes, truck_details
from rmcdp.dispatch.call_in import drivers_to_call
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import DriverShift, Load
from rmcdp.reports.contents.loads import LoadTables
from rmcdp.reports.listing import ClockTime, Entry, Listing, TimeSpan, listing_of, shown
from rmcdp.wording.totals import drivers_hours

_Columns = dict[str, Callable[[DriverShift], Entry]]


class DriverPapers:
    """Drivers are called in `lead_minutes` before their shifts begin."""

    def __init__(self, loads: LoadTables, lead_minutes: int) -> None:
        self.day, self.plan, self.lead_minutes = loads.day, loads.plan, lead_minutes
        self._loads, self._has_hours = loads, has_driver_hours(loads.day)
        self._runs: dict[int, list[Load]] = defaultdict(list)
        for load in self.plan.all_loads:
            self._runs[load.truck].append(load)
        self._groups = self.day.groups_of(shift.truck for shift in self.plan.shifts)

    def call_ins(self) -> Listing:
        """List each driver with the hours where the day has rules for them, and otherwise with the first load."""
        to_call = drivers_to_call(self.day, self.plan)

        def remark(shift: DriverShift) -> str:
            return "not called yet" if shift.truck in to_call else "" if self._runs[shift.truck] else "no loads"

        columns: _Columns = {
            "Truck": lambda shift: shift.truck,
            "Call in at": self._call_in,
            **self._truck_columns(),
            **(self._hours_columns() if self._has_hours else self._first_load_columns()),
            **({"Remark": remark} if any(map(remark, self.plan.shifts)) else {}),
        }
        return listing_of("Driver call-in", columns, self.plan.shifts, self._call_in_summary())

    def run_sheets(self) -> list[Listing]:
        """Give a sheet for each truck with a load. The break is a ghost row between two of them."""
        columns, sheets = self._loads.columns("Truck"), []
        note, orders = columns["Note"], self._loads.orders
        columns["Note"] = lambda load: "; ".join(filter(None, (shown(note(load)), orders.borrowed_note(load.site))))
        for shift in self.plan.shifts:
            if run := self._runs[shift.truck]:
                sheet = listing_of(self._title(shift.truck), columns, run, self._run_summary(shift), _empty_drives(run))
                sheets.append(sheet.with_ghosts(_break_rows(shift, run)))
        return sheets

    def message(self) -> str:
        """Write the call-in as one text for all drivers."""
        lines = [f"Call-in for {self.day.date}:" if self.day.date else "Call-in:"]
        for shift in self.plan.shifts:
            group = self._groups.get(shift.truck)
            driver = f" {group.driver}," if group and group.driver else ""
            home = f" at {group.home}" if group and several_plants(self.day) else ""
            lines.append(f"{shown(self._call_in(shift))}{driver} truck {shift.truck}{home}")
        return "\n".join(lines)

    def _call_in(self, shift: DriverShift) -> ClockTime:
        return ClockTime(shift.start - self.lead_minutes)

    def _truck_columns(self) -> _Columns:
        groups, columns = self._groups, _Columns()
        names = {truck: ", ".join(filter(None, (group.name, group.driver))) for truck, group in groups.items()}
        if any(names.values()):
            columns["Name"] = lambda shift: names.get(shift.truck)
        # A page has no room for the size beside the hours.
        if several_sizes(self.day) and not self._has_hours:
            sizes = {truck: group.capacity for truck, group in groups.items()}
            columns[f"Size ({self.day.volume_unit})"] = lambda shift: sizes.get(shift.truck)
        if several_plants(self.day):
            homes = {truck: group.home for truck, group in groups.items()}
            columns["Home"] = lambda shift: homes.get(shift.truck)
        return columns

    def _first_load_columns(self) -> _Columns:
        def of_load(place: int, entry: Callable[[Load], Entry]) -> Callable[[DriverShift], Entry]:
            return lambda shift: entry(run[place]) if (run := self._runs[shift.truck]) else None

        mix = self._loads.columns().get("Mix")
        return {
            "First load": of_load(0, lambda load: ClockTime(load.load_start)),
            **({"Loads at": of_load(0, lambda load: load.plant)} if self._begin_with_a_drive() else {}),
            "First site": of_load(0, lambda load: load.site),
            **({"Mix": of_load(0, mix)} if mix else {}),
            "Loads": lambda shift: len(self._runs[shift.truck]),
            "Last back": of_load(-1, lambda load: ClockTime(load.back)),
        }

    def _hours_columns(self) -> _Columns:
        columns: _Columns = {
            "Starts": lambda shift: ClockTime(shift.start),
            "Loads": lambda shift: len(self._runs[shift.truck]),
            "Break": lambda shift: None if shift.break_start is None else ClockTime(shift.break_start),
            "Ends": lambda shift: ClockTime(shift.end) if shift.minutes else None,
            "Hours": lambda shift: TimeSpan(shift.minutes),
            "Overtime": lambda shift: TimeSpan(shift.overtime_minutes) if shift.overtime_minutes else None,
        }
        if all(shift.break_start is None for shift in self.plan.shifts):
            del columns["Break"]
        return columns

    def _begin_with_a_drive(self) -> bool:
        return any(run[0].transfer_minutes for run in self._runs.values() if run)

    def _call_in_summary(self) -> str:
        if self._has_hours:
            return f"{self.lead_minutes} min before the shift starts · {drivers_hours(self.plan)}"
        if self.day.call_in:
            return f"{self.lead_minutes} min before the start that was sent"
        drive = ", or before the drive to its plant" if self._begin_with_a_drive() else ""
        return f"{self.lead_minutes} min before the first load{drive}"

    def _title(self, truck: int) -> str:
        return " · ".join([driver_name(self.day, truck), *truck_details(self.day, truck)])

    def _run_summary(self, shift: DriverShift) -> str:
        run = self._runs[shift.truck]
        start = f"Driver in at {shown(self._call_in(shift))}, {counted(len(run), 'load')}"
        if not self._has_hours:
            return f"{start}, last back at {wall_clock(run[-1].back)}"
        overtime = f", with {duration(shift.overtime_minutes)} of overtime" if shift.overtime_minutes else ""
        hours = f"{wall_clock(shift.start)} to {wall_clock(shift.end)}"
        return f"{start}, shift {hours} ({duration(shift.minutes)}{overtime})"


def _break_rows(shift: DriverShift, run: list[Load]) -> list[dict[str, Entry]]:
    if shift.break_start is None or shift.break_end is None:
        return []
    plant = next(load.plant for load in run if load.load_start >= shift.break_end)
    text = f"Break until {wall_clock(shift.break_end)}"
    return [{"Load at": ClockTime(shift.break_start), "Plant": plant, "Site": text}]


def _empty_drives(run: list[Load]) -> str:
    return " ".join(
        f"Leave empty for {load.plant} by {wall_clock(load.load_start - load.transfer_minutes)}."
        for load in run
        if load.transfer_minutes
    )
