"""The office password, and the log-ins that were made with it."""

import hashlib
import hmac
import secrets
import time
import unicodedata
from pathlib import Path
from typing import Literal

from itsdangerous import BadData, TimestampSigner
from pydantic import BaseModel, Field

from rmcdp.access.files import AccessFile
from rmcdp.model.faults import InputError

SHORTEST, LONGEST = 8, 200
LOG_IN_SECONDS = 30 * 24 * 3600
PASSWORD_FILE = "password.json"


class StoredPassword(BaseModel, frozen=True):
    format: Literal[1] = 1
    salt: str
    scrypt: str
    signing_key: str = Field(min_length=32)
    """Signs the log-ins. Each new password gets a new one, which ends them all."""
    logged_out: dict[str, float] = {}
    """The log-ins that were ended before their time, with when."""

    def matches(self, text: str) -> bool:
        return hmac.compare_digest(_hashed(text, self.salt).encode(), self.scrypt.encode())

    def new_log_in(self) -> str:
        """Gives the text of a cookie. Nothing is written, so the office can log in on a full disk."""
        return self._signer().sign(secrets.token_hex(16)).decode()

    def log_in_id(self, cookie: str) -> str | None:
        """Gives None unless the cookie is a log-in that still counts."""
        try:
            log_in_id = self._signer().unsign(cookie, max_age=LOG_IN_SECONDS).decode()
        except (BadData, ValueError):
            return None
        return None if log_in_id in self.logged_out else log_in_id

    def _signer(self) -> TimestampSigner:
        return TimestampSigner(self.signing_key, digest_method=hashlib.sha256)


class OfficePassword:
    """The password of one data folder. Every method raises `InputError` if its file cannot be used."""

    def __init__(self, folder: Path) -> None:
        self._file = AccessFile(folder, PASSWORD_FILE, StoredPassword)
        # Browsers share cookies between ports, and two data folders may be served side by side.
        self.cookie_name = f"rmcdp-{hashlib.sha256(bytes(folder)).hexdigest()[:8]}"

    def stored(self) -> StoredPassword | None:
        return self._file.read()

    def set(self, text: str) -> None:
        if len(text.strip()) < SHORTEST:
            raise InputError(f"The password needs at least {SHORTEST} characters.")
        if len(text) > LONGEST:
            raise InputError(f"The password may have at most {LONGEST} characters.")
        salt = secrets.token_hex(16)
        stored = StoredPassword(salt=salt, scrypt=_hashed(text, salt), signing_key=secrets.token_hex(32))
        with self._file.changing():
            self._file.write(stored)

    def remove(self) -> None:
        with self._file.changing():
            self._file.delete()

    def log_out(self, cookie: str) -> None:
        with self._file.changing():
            stored, now = self.stored(), time.time()
            if stored and (log_in_id := stored.log_in_id(cookie)):
                recent = {other: when for other, when in stored.logged_out.items() if now - when <= LOG_IN_SECONDS}
                self._file.write(stored.model_copy(update={"logged_out": recent | {log_in_id: now}}))


def _hashed(text: str, salt: str) -> str:
    # Keyboards differ in how they make an accent, and a phone adds a space after a word.
    typed = unicodedata.normalize("NFKC", text).strip().encode(errors="replace")
    return hashlib.scrypt(typed, salt=salt.encode(), n=2**15, r=8, p=3, maxmem=2**26).hex()
