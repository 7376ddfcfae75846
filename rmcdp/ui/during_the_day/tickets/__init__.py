"""Tickets on the During the day page."""
