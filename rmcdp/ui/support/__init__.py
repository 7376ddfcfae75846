"""Backups and bug reports, in the dashboard."""
