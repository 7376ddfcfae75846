"""The searches that the Plan page runs unasked."""

from rmcdp.ui.kept_task import drop_task
from rmcdp.ui.plan.remedies import stop_looking

FAIRER_SEARCH = "fairer-search"


def stop_searches() -> None:
    """Leave the processor to a solve that the dispatcher is waiting for."""
    stop_looking()
    drop_task(FAIRER_SEARCH)
