"""The day, the plan and the rules: plain data and pure functions."""
