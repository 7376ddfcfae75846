"""The commands that look after a data folder."""

from rmcdp.cli.support import backup, password

__all__ = ["backup", "password"]
