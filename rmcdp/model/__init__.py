"""The problem, the plan and the rules: plain data and pure functions."""
