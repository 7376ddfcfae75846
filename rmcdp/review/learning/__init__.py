"""Drives, paces, rush hours and the spread, learned from observed times alone. Start at `offers.py`."""
