"""The files of the password and the links. Another process may change them while a server runs."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import BaseModel

from rmcdp.model.faults import InputError
from rmcdp.store.disk import write_together
from rmcdp.store.folder import Folder
from rmcdp.support.backup import ACCESS

Content = TypeVar("Content", bound=BaseModel)


class AccessFile(Generic[Content]):
    def __init__(self, folder: Path, name: str, model: type[Content]) -> None:
        self._folder, self._path, self._model = folder, folder / ACCESS / name, model
        self._last_read: tuple[tuple[int, int, int], Content] | None = None

    def read(self) -> Content | None:
        """Gives None only if there surely is no file. Raises `InputError` for one that cannot be used."""
        try:
            status = self._path.stat()
            stamp, last_read = (status.st_ino, status.st_mtime_ns, status.st_size), self._last_read
            if last_read is None or last_read[0] != stamp:
                last_read = self._last_read = stamp, self._model.model_validate_json(self._path.read_bytes())
            return last_read[1]
        except (FileNotFoundError, NotADirectoryError):
            # A network drive that has dropped out must not look like a password that was removed.
            if self._last_read and not self._folder.is_dir():
                raise InputError("The data folder cannot be reached.") from None
            return None
        except OSError as error:
            raise InputError(f"{self._name} cannot be read: {error.strerror}.") from None
        except ValueError:
            raise InputError(f"{self._name} is damaged, or is from a newer rmcdp.") from None

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Keeps other writers out, and turns a failure to write into an `InputError`."""
        try:
            with Folder(self._folder).locked():
                yield
        except OSError as error:
            cause = error.strerror or "another program is using the folder"
            raise InputError(f"Nothing was changed, as {self._name} cannot be written: {cause}.") from None

    def write(self, content: Content) -> None:
        is_new_folder = not self._path.parent.exists()
        self._path.parent.mkdir(exist_ok=True)
        if is_new_folder:
            # Not by `mkdir`: on Windows its mode would shut out the other users of a shared data folder.
            with suppress(OSError):
                self._path.parent.chmod(0o700)
        write_together({self._path: content.model_dump_json(indent=2).encode()})

    def delete(self) -> None:
        self._path.unlink(missing_ok=True)

    @property
    def _name(self) -> str:
        return f"{ACCESS}/{self._path.name} in the data folder"
