"""The day's time: following the clock, or set by hand."""
