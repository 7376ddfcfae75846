"""Keeping several browser tabs in step."""
