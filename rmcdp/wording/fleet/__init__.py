"""How many trucks, in words: for one day and for many."""
