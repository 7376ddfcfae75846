"""The faults that `validate.parse_day` looks for beyond the type of each value."""
