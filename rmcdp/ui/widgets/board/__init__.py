"""The board: the plan as bars to drag, on Plan and During the day."""
