"""Saved days: what is typed, how it is kept on disk, and how several tabs share it."""
