"""Terms that the search adds to the cost: the calls of a calm re-plan, and the risks of a day with a spread."""
