"""A plan's papers and files: the loading list, call-in times, run sheets and arrival times."""
