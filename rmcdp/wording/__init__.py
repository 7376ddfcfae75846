"""Figures as sentences and rows of plain text, worded once for the dashboard, the terminal and the reports."""
