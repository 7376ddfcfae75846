"""The pieces of the page "During the day"."""
