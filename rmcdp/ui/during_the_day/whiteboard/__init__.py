"""The whiteboard: the plants, the trucks that are out, and the pours, as they stand now."""
