"""The plants and trucks of a draft, read into a day file's records."""

from rmcdp.dayfile.format_1 import full_loading_minutes
from rmcdp.dayfile.formats import lowest_format, lowest_format_with_fleet
from rmcdp.dayfile.values import Json
from rmcdp.editor.draft import TableName
from rmcdp.editor.row_reader import DraftRowReader, short
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.faults import Fault


class Equipment:
    """Each record is kept under the index of its row."""

    def __init__(self, reader: DraftRowReader) -> None:
        self._reader, self._draft = reader, reader.draft
        self.trucks = self._read_trucks()
        self._plants = self._read_plants()
        self._read_stops()

    @property
    def trucks_time_unloading(self) -> bool:
        return any(group.get("unload_minutes") for group in self.trucks.values())

    def has_truck(self, number: int | None) -> bool:
        """Whether the fleet has this truck. The trucks of a plain fleet can have any numbers."""
        if number is None or self._draft.has_plain_fleet:
            return True
        return any(group["number"] <= number < _after(group) for group in self.trucks.values())

    def added_to(self, data: Json) -> Json:
        """Give the whole day, in the lowest format that can hold it."""
        groups = list(self.trucks.values())
        data = data | {"plants": list(self._plants.values()), "trucks": groups}
        return lowest_format_with_fleet(data, groups[0]) if self._draft.has_plain_fleet else lowest_format(data)

    def place_of(self, fault: Fault) -> tuple[TableName | None, int | None]:
        if fault.truck is not None:
            return "trucks", list(self.trucks)[min(fault.truck, len(self.trucks) - 1)]
        if self._plants and fault.plant is not None:
            return "plants", list(self._plants)[fault.plant]
        return None, None

    def _filled(self, table: TableName) -> list[int]:
        rows = self._draft.table(table)
        return [index for index, row in enumerate(rows) if row.filled or (table != "stops" and len(rows) == 1)]

    def _only_plant(self, field: str) -> Json:
        return {field: self._reader.plants[0]} if len(self._reader.plants) == 1 else {}

    def _read_trucks(self) -> dict[int, Json]:
        count = "unlimited" if self._draft.has_plain_fleet else 1
        home = self._only_plant("home")
        groups: dict[int, Json] = {
            index: {"count": count} | home | self._reader.values("trucks", index, () if home else ["home"])
            for index in self._filled("trucks")
        }
        numbered = [group for group in groups.values() if "number" in group]
        # A row with no limit takes every later number, so it comes last.
        for group in sorted(groups.values(), key=lambda group: group["count"] == "unlimited"):
            if "number" not in group:
                ends = (
                    group["number"] + (1 if group["count"] == "unlimited" else group["count"]) for group in numbered
                )
                group["number"] = max(ends, default=1)
                numbered.append(group)
        return groups

    def _read_plants(self) -> dict[int, Json]:
        smallest = min((group.get("capacity", 0) for group in self.trucks.values()), default=0)
        plants = {}
        for index in self._filled("plants"):
            timed = "min_loading_minutes" in self._draft.plants[index].cells
            plant = plants[index] = self._reader.values("plants", index, () if timed else ["output_per_hour"])
            if "name" in plant and sum(other.get("name") == plant["name"] for other in plants.values()) > 1:
                self._reader.refuse("plants", index, "name", "two plants have this name. Give each its own.")
            if not timed and smallest and plant.get("output_per_hour"):
                plant["min_loading_minutes"] = full_loading_minutes(smallest, plant["output_per_hour"])
                if plant["min_loading_minutes"] > DAY_MINUTES:
                    text = "a truck takes more than a day to fill. Check Output and Truck size."
                    self._reader.refuse("plants", index, "output_per_hour", text)
        return plants

    def _read_stops(self) -> None:
        only, by_name = self._only_plant("plant"), {plant.get("name"): plant for plant in self._plants.values()}
        for index in self._filled("stops"):
            stop = only | self._reader.values("stops", index, () if only else ["plant"])
            name = stop.pop("plant", None)
            stop.pop("daily", None)
            if name in by_name:
                by_name[name].setdefault("stops", []).append(stop)
            elif name is not None and name not in self._reader.plants:
                self._reader.refuse("stops", index, "plant", f'there is no plant "{short(name)}".')


def _after(group: Json) -> float:
    return float("inf") if group["count"] == "unlimited" else group["number"] + group["count"]
