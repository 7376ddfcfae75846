"""What the height of a sweep's curve shows, in the dashboard and in the report."""

from rmcdp.analysis.fleet.advice import lowest
from rmcdp.analysis.measure import judged_cost, judged_waiting
from rmcdp.analysis.what_if.sweep import Curve
from rmcdp.model.plan import Plan
from rmcdp.wording.measure import better_or_worse, capitalised, in_brief, waiting_name


class CurveScale:
    """Minutes of waiting. Where trucks or declined orders count too, the percent by which a plan is worse overall."""

    def __init__(self, curve: Curve) -> None:
        best = lowest(curve)
        self._curve, self._least = curve, judged_cost(best.plan) if best else 0
        self.is_percent = curve.measure == "cost" and self._least > 0 and curve.slider.name != "gap_weight"
        waiting = capitalised(waiting_name(best.plan)) if best else "Waiting"
        self.title = "Worse overall than the best here (%)" if self.is_percent else f"{waiting} (min)"

    def height(self, plan: Plan) -> float:
        return round(100 * (judged_cost(plan) / self._least - 1), 2) if self.is_percent else judged_waiting(plan)

    def label(self, plan: Plan) -> str:
        return f"{judged_waiting(plan):,} min" if self.is_percent else f"{judged_waiting(plan):,}"

    def about(self, plan: Plan) -> str:
        overall = f", {better_or_worse(self._least, judged_cost(plan))} overall" if self.is_percent else ""
        return in_brief(self._curve.day, plan) + (overall if judged_cost(plan) != self._least else "")

    @property
    def bounds(self) -> dict[float, int]:
        """Empty unless the lower bounds are minutes of the waiting that is drawn."""
        return self._curve.bounds if self._curve.measure == "waiting" and not self._curve.day.spread else {}
