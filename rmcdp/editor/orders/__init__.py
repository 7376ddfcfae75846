"""What typing an order means beyond its cells: its state, its name and its place in a pour."""
