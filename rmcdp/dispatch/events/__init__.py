"""The record of a day under way: the time, the loads that have left, and what has changed."""
