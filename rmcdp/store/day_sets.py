"""Several days at once: the saved ones, or a folder's. One that cannot be used is named and left out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePath

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import day_from_bytes, read_bytes
from rmcdp.dayfile.spelling import free_name
from rmcdp.model.faults import InputError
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
        title = " ".join(filter(None, [day.date, day.name] if by_title else [])) or PurePath(name).stem
        if all(site.on_hold for site in day.sites):
            self.left_out.append(f"{title} is left out: it has no orders to plan.")
        else:
            self.days[free_name(title, self.days)] = day

    def add_path(self, path: Path) -> None:
        """A day file, or a folder with day files directly in it."""
        for file in sorted(path.glob("*.json")) if path.is_dir() else [path]:
            self.add_file(file.name, partial(read_bytes, file))


def saved_days(folder: Folder) -> DaySet:
    found = DaySet()
    for key in sorted(folder.saved()):
        found.add_file(f"{key}.json", partial(read_bytes, folder.day_file(key)), by_title=True)
    return found
