"""The compiled part of the search: ruin and recreate under simulated annealing. See docs/reference/search.md."""
