"""Where the saving comes from, solved in the background."""

import streamlit as st

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.savings import saving_steps
from rmcdp.charts.savings import savings_figure
from rmcdp.ui.background import follow
from rmcdp.ui.chart import chart
from rmcdp.ui.kept_task import drop_task, task_for
from rmcdp.ui.text import plain
from rmcdp.wording.gain import steps_note

SAVINGS_RUN = "savings-run"
_SECONDS_A_STEP = 1.5


def savings(gain: Gain) -> None:
    task = task_for(SAVINGS_RUN, gain, lambda task: saving_steps(gain, Effort(_SECONDS_A_STEP), task.should_stop))
    follow(task, lambda: (task.seconds / (5 * _SECONDS_A_STEP), "Solving the day once for each step…"), "stop-savings")
    steps = task.result()
    if task.should_stop() and not steps:
        st.button("Solve the steps", on_click=drop_task, args=(SAVINGS_RUN,))
        return
    if steps:
        chart(savings_figure(gain, steps), key="savings")
    st.markdown(plain(steps_note(gain, steps)))
