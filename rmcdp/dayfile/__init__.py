"""The day as its file holds it: the records, their fields, both formats, and the checks that make a `Day`."""
