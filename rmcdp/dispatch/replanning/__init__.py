"""New plans for a changed day that keep pins, and move few announced times."""
