"""Tickets of a batch computer or tracking system, taken into a day."""
