"""The compiled loops. They take arrays, hold no Python lock, and count time in ticks."""
