"""What the yard needs on paper: the loading list, call-in times, run sheets and arrival times."""
