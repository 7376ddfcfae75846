"""The compiled twins of the rules in `model/hours`."""
