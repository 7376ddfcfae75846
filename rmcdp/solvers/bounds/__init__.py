"""Lower bounds for any day, from prices on the bays and the trucks (Lagrangian relaxation)."""
