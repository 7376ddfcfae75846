"""What the whiteboard says, as plain data for `whiteboard.js`: columns, of groups, of rows."""

from collections.abc import Sequence
from typing import Any

from rmcdp.charts.style import site_colours
from rmcdp.dayfile.day import Day, Plant2
from rmcdp.dayfile.extras import contact, driver_name, order_label, ordered_volume, several_plants, truck_details
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.dispatch.now.loads import LoadStage, LoadState
from rmcdp.dispatch.now.plants import still_to_load, stopped_until
from rmcdp.dispatch.now.pours import PourProgress
from rmcdp.dispatch.now.state import BEFORE_THE_DAY, DayState
from rmcdp.dispatch.now.trucks import TruckPlace, TruckState
from rmcdp.model.clock import wall_clock
from rmcdp.ui.during_the_day.forms.order_events import MORE_CONCRETE
from rmcdp.ui.during_the_day.summaries import delivered, how_known, pour_outlook

Part = dict[str, Any]

STAMP_LABELS = {"left": "Loaded", "on_site": "On site", "back": "Back"}
_NEXT_LOADS_OF_ONE_PLANT, _NEXT_LOADS_OF_SEVERAL = 6, 3
_EARLIEST_LOADING_MINUTES = 60
"""A load that is further off has no Loaded button."""
_AWAY: dict[TruckPlace, str] = {
    "to job": "To job",
    "on site": "On site",
    "returning": "Returning",
    "to plant": "To another plant",
    "out of service": "Out of service",
}
_OVERDUE: dict[TruckPlace, str] = {
    "to job": "To job, overdue",
    "on site": "On site, overdue",
    "returning": "Returning, overdue",
}
_POUR_GROUPS = {
    "Under way": ("paused", "under way"),
    "To come": ("to come", "will call"),
    "On hold or declined": ("on hold", "declined"),
    "Finished": ("finished",),
}


class Whiteboard:
    def __init__(self, day: Day, state: DayState) -> None:
        self.day, self.now, self.has_begun = day, state.now, state.now != BEFORE_THE_DAY
        self.loads, self.trucks, self.pours = state.loads, state.trucks, state.pours
        self._sites, self._colours = {site.name: site for site in day.sites}, site_colours(day)

    def columns(self, only_plant: str | None = None) -> list[Part]:
        plants = [plant for plant in self.day.plants if only_plant in (None, plant.name)]
        shown = _NEXT_LOADS_OF_ONE_PLANT if len(plants) == 1 else _NEXT_LOADS_OF_SEVERAL
        trucks = [truck for truck in self.trucks.values() if only_plant in (None, *_plants_of(truck))]
        pours = [pour for pour in self.pours if _is_served_by(pour, only_plant)]
        return [
            {"title": "Next loads", "groups": [self._plant(plant, shown) for plant in plants]},
            {"title": "Trucks out", "groups": self._away(trucks), "empty": "No truck is out."},
            {"title": "Pours", "groups": self._pours(pours), "empty": "No order is served from here."},
        ]

    def _plant(self, plant: Plant2, shown: int) -> Part:
        coming, stopped = still_to_load(self.loads, plant.name), stopped_until(plant, self.now)
        in_yard = (truck for truck in self.trucks.values() if (truck.place, truck.plant) == ("yard", plant.name))
        in_turn = sorted(
            in_yard, key=lambda truck: (truck.lacks_driver, not truck.next, truck.next and truck.next.load.load_start)
        )
        return {
            "heading": plant.name,
            "subject": ["plant", plant.name],
            "alert": f"Stopped until {wall_clock(stopped)}" if stopped else "",
            "rows": [self._next_load(state) for state in coming],
            # Those that are late must not hide those that come next.
            "shown": shown + sum(bool(state.awaited) for state in coming),
            "empty": "Nothing more to load.",
            "yard": [self._badge(truck.number, truck.last) | {"lacksDriver": truck.lacks_driver} for truck in in_turn],
        }

    def _next_load(self, state: LoadState) -> Part:
        load, truck = state.load, self.trucks[state.load.truck]
        is_its_turn = truck.next is state and truck.place in ("yard", "returning", "to plant")
        is_near = load.load_start - self.now <= _EARLIEST_LOADING_MINUTES
        is_loading = state.stage == LoadStage.LOADING
        return self._trip(state, ["left"] if is_loading or (is_its_turn and is_near) else []) | {
            "time": wall_clock(load.load_start),
            "truck": self._badge(load.truck, state if is_loading else None),
            "note": f"{'loading · ' if is_loading else ''}{self._volume(load.volume)}",
        }

    def _away(self, trucks: Sequence[TruckState]) -> list[Part]:
        # Those that are overdue stand apart, as a long list would hide them.
        groups: dict[str, list[TruckState]] = {heading: [] for heading in (*_OVERDUE.values(), *_AWAY.values())}
        for truck in sorted((truck for truck in trucks if truck.place in _AWAY), key=_next_change):
            is_overdue = truck.last is not None and truck.last.is_overdue
            groups[(_OVERDUE if is_overdue else _AWAY)[truck.place]].append(truck)
        return [
            {"heading": f"{heading} ({len(members)})", "rows": [self._truck(truck) for truck in members]}
            for heading, members in groups.items()
            if members
        ]

    def _truck(self, truck: TruckState) -> Part:
        state = truck.last
        if truck.place == "out of service":
            until = f"until {wall_clock(truck.out_until)}" if truck.out_until else "for the day"
            return {"truck": self._badge(truck.number), "text": until}
        if truck.place == "to plant" or state is None:
            return {"truck": self._badge(truck.number), "text": f"to {truck.plant}"}
        load = state.load
        if truck.place == "to job":
            note, stamps = f"due {wall_clock(load.arrive)}", ["on_site"] if state.stamps else ["left", "on_site"]
        elif truck.place == "on site":
            note, stamps = self._on_site(state), ["back"] if state.is_seen else ["on_site", "back"]
        else:
            where = f"{truck.plant} " if several_plants(self.day) else "due "
            note, stamps = where + wall_clock(load.back), ["back"]
        if state.is_rejected:
            note, stamps = f"rejected, due back {wall_clock(load.back)}", ["back"]
        return self._trip(state, stamps) | {"truck": self._badge(truck.number, state), "note": note}

    def _on_site(self, state: LoadState) -> str:
        load = state.load
        if self.now < load.unload_start:
            return f"waits until {wall_clock(load.unload_start)}"
        return f"until {wall_clock(load.wash_end)}"

    def _trip(self, state: LoadState, stamps: Sequence[str]) -> Part:
        load = state.load
        which = {"site": load.site, "truck": load.truck, "number": load.number, "start": load.load_start}
        buttons = [
            {"label": STAMP_LABELS[stamp], "about": f"truck {load.truck}", "action": {"stamp": stamp, **which}}
            for stamp in stamps
        ]
        return {
            "order": self._order(load.site),
            "alert": f"{duration(state.late_minutes)} overdue" if state.is_overdue else "",
            "buttons": buttons if self.has_begun else [],
        }

    def _badge(self, number: int, state: LoadState | None = None) -> Part:
        """`state` is what put the truck where it is shown."""
        known = "" if state is None else "seen" if state.is_seen else "assumed"
        names = driver_name(self.day, number)
        about = " · ".join([names, *truck_details(self.day, number), *([how_known(state)] if state else [])])
        return {"label": str(number), "names": names, "about": about, "known": known, "subject": ["truck", number]}

    def _order(self, name: str) -> Part:
        site = self._sites[name]
        about = " · ".join(filter(None, (order_label(site), contact(site))))
        return {"label": order_label(site), "about": about, "colour": self._colours[name], "subject": ["order", name]}

    def _pours(self, pours: Sequence[PourProgress]) -> list[Part]:
        groups = {"Balance wanted": [pour for pour in pours if pour.needs_balance]}
        for heading, stages in _POUR_GROUPS.items():
            groups[heading] = [pour for pour in pours if pour.stage in stages and not pour.needs_balance]
        return [
            {"heading": f"{heading} ({len(members)})", "rows": [self._pour(pour) for pour in members]}
            for heading, members in groups.items()
            if members
        ]

    def _pour(self, pour: PourProgress) -> Part:
        site, unit = pour.site, self.day.volume_unit
        row: Part = {
            "order": self._order(site.name),
            "note": f"{ordered_volume(site)} {unit}",
            "text": pour_outlook(pour),
        }
        if pour.delivered or pour.on_the_way:
            parts = pour.seen_delivered, pour.delivered - pour.seen_delivered, pour.on_the_way
            whole = max(site.demand, pour.delivered + pour.on_the_way)
            row["note"] = delivered(self.day, pour)
            row["bar"] = {
                "shares": [part / whole for part in parts],
                "about": "{} seen on site, {} assumed on site, {} on the way".format(*map(self._volume, parts)),
            }
        if pour.needs_balance and self.has_begun:
            action = {"subject": ["order", site.name], "event": MORE_CONCRETE}
            row["buttons"] = [{"label": "How much more?", "about": site.name, "action": action, "isUrgent": True}]
        return row

    def _volume(self, volume: float) -> str:
        return f"{round(volume, 3):g} {self.day.volume_unit}"


def _plants_of(truck: TruckState) -> set[str]:
    return {truck.plant, truck.last.load.plant} if truck.last and truck.last.is_out else {truck.plant}


def _is_served_by(pour: PourProgress, plant: str | None) -> bool:
    return plant is None or not pour.loads or any(state.load.plant == plant for state in pour.loads)


def _next_change(truck: TruckState) -> int:
    """When the truck should reach its next place."""
    if truck.last is None:
        return 0
    load = truck.last.load
    return {"to job": load.arrive, "on site": load.wash_end, "returning": load.back}.get(truck.place, 0)
