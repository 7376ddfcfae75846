"""The trucks that a day has, uses and needs."""
