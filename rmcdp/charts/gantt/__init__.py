"""A plan as rows of bars under a clock.

`model` says what a Gantt chart is, and `kinds` how each kind of bar looks. `sites` and `trucks` build one from a plan,
with `pumps` and `shifts`. `figure`, `html`, `board` and `before_after` draw it, as does the report.
"""
