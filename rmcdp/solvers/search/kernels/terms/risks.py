"""On a day with a spread, the guesses at what delays will add to the cost. `search/road/risks.py` prepares them."""

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NONE, ArrayRecord, Data
from rmcdp.solvers.search.kernels.timing import arrival


@helper
def has_risks(data: Data) -> bool:
    return data.standing_risks.shape[1] > 0


@helper
def standing_risk(data: Data, index: int, standing: int) -> float:
    """Returns what this load risks by arriving so many minutes early."""
    return data.standing_risks[index, min(standing, data.standing_risks.shape[1] - 1)]


@helper
def turn_risk(before: ArrayRecord, after: ArrayRecord, minutes_to_spare: int) -> float:
    """Returns what a load risks if its truck may be so late from the load before it, and still be on site in time."""
    lacking = before.margin - minutes_to_spare
    return after.late_price * lacking * lacking / before.margin if lacking > 0 else 0.0


@helper
def link_risk(data: Data, before: ArrayRecord, after: ArrayRecord) -> float:
    """Returns the `turn_risk` between two nodes of a tour."""
    if not has_risks(data) or before.order == NONE or after.order == NONE:
        return 0.0
    return turn_risk(before, after, max(0, after.load_start - arrival(data, before, after.plant)) + after.standing)
