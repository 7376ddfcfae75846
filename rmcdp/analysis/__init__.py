"""Questions answered by solving: what if, why, can we take it, what now."""
