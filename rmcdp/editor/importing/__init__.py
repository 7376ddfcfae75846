"""Putting a sheet's orders into a draft."""
