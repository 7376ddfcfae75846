"""The state of loads, plants, trucks and pours at one time of the day."""
