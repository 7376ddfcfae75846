"""Searching a day with a spread for the plan that costs least on the road. Start at `run.py`."""
