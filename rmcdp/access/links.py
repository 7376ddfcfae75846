"""The links by which batchers see their plant's next loads."""

import hmac
import secrets
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from rmcdp.access.files import AccessFile

LINK_PATH = "/plant/"


class _StoredLinks(BaseModel, frozen=True):
    format: Literal[1] = 1
    codes: dict[str, Annotated[str, Field(pattern=r"^[0-9a-f]{24,}$")]]
    """By plant. They are kept readable so that the office can show a link again."""


class PlantLinks:
    """The links of one data folder. Every method raises `InputError` if their file cannot be used."""

    def __init__(self, folder: Path) -> None:
        self._file = AccessFile(folder, "links.json", _StoredLinks)

    def paths(self) -> dict[str, str]:
        """Gives each link without the server's address, by plant."""
        return {plant: LINK_PATH + code for plant, code in self._codes().items()}

    def plant_at(self, path: str) -> str | None:
        wanted = path.removesuffix("/").encode(errors="replace")
        return next((plant for plant, link in self.paths().items() if hmac.compare_digest(link.encode(), wanted)), None)

    def make(self, plant: str) -> None:
        """A plant that has a link keeps it."""
        with self._file.changing():
            self._file.write(_StoredLinks(codes={plant: secrets.token_hex(12)} | self._codes()))

    def withdraw(self, plant: str) -> None:
        with self._file.changing():
            self._file.write(_StoredLinks(codes={name: code for name, code in self._codes().items() if name != plant}))

    def withdraw_all(self) -> None:
        """This also works on a damaged file."""
        with self._file.changing():
            self._file.delete()

    def _codes(self) -> dict[str, str]:
        stored = self._file.read()
        return stored.codes if stored else {}
