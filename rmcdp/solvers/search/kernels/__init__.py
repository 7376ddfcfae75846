"""The compiled part of the search: ruin and recreate under simulated annealing. docs/search.md gives the method."""
