"""Fails, with the reason, if the Python that runs it does not suit rmcdp. It must itself run on any Python 3."""

import sys
import sysconfig


def objection(version: tuple, platform: str, home: str) -> str:
    """Says what is wrong with such a Python, or nothing."""
    if not (3, 11) <= version < (3, 14):
        return "rmcdp needs Python 3.11 to 3.13."
    if platform.startswith("win") and platform != "win-amd64":
        return "The libraries of rmcdp have no packages for a 32-bit or ARM Python on Windows."
    if "windowsapps" in home.lower():
        return "The Microsoft Store's Python would keep the saved days in its own folder, and delete them with itself."
    return ""


if __name__ == "__main__":
    sys.exit(objection(sys.version_info[:2], sysconfig.get_platform(), sys.base_prefix) or 0)
