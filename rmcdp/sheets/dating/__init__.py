"""Which day and time each row of a sheet is for."""
