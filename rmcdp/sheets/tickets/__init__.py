"""The reader of ticket exports. `reading.open_export` and `reading.read_tickets` are the way in."""
