"""The Set-up page: plants, trucks, drivers, mixes, pumps and rush hours."""
