"""The office password and the plants' links, in the dashboard."""
